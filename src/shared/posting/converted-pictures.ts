export const RAW_EXTENSIONS = '3fr arw cr2 cr3 dng erf fff iiq nef nrw orf pef raf rw2 rwl sr2 srw'.split(' ');

/** The pictures that are converted on attaching, because not every client shows them. */
export const CONVERTED_EXTENSIONS = [...'heic heif hif avif jxl bmp ico tif tiff'.split(' '), ...RAW_EXTENSIONS];
