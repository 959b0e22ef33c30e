/** One growing buffer. A list of pieces would let a host that sends single bytes take far more memory than it sent. */
export class GrowingBytes {
  length = 0;
  #store = new Uint8Array(0);

  append(piece: Uint8Array): void {
    const length = this.length + piece.length;
    if (length > this.#store.length) {
      const larger = new Uint8Array(Math.max(length, 2 * this.#store.length));
      larger.set(this.view());
      this.#store = larger;
    }
    this.#store.set(piece, this.length);
    this.length = length;
  }

  view(): Uint8Array<ArrayBuffer> {
    return this.#store.subarray(0, this.length);
  }
}
