import path from 'node:path';

export interface PackagedLayout {
  /** The Node that runs the core and the peer. */
  node: string;
  /** The folder of the files that plain Node loads, since it cannot read Electron's `app.asar`. */
  unpacked: string;
  programs: string;
}

/** Where things are in the resources folder of an app that electron-builder has packaged. */
export function packagedLayout(resources: string): PackagedLayout {
  const unpacked = path.join(resources, 'app.asar.unpacked');
  return {
    node: path.join(resources, 'node', process.platform === 'win32' ? 'node.exe' : 'node'),
    unpacked,
    programs: path.join(unpacked, 'out', 'node'),
  };
}
