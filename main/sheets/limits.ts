/** Bytes of a list file as it lies on disk. */
export const MAX_LIST_BYTES = 2 * 1024 ** 3;
/** Rows with something in them, over all sheets. */
export const MAX_ROWS = 2_000_000;
export const MAX_COLUMNS = 1000;
export const MAX_ROW_CHARACTERS = 1_000_000;
/** Sheets in a workbook, and tables in a file. */
export const MAX_TABLES = 1000;
/** The header must be among this many rows with something in them. */
export const MAX_ROWS_ABOVE_HEADER = 50;

export const MAX_WORKBOOK_PARTS = 10_000;
/** A workbook may unpack to this many times its size, or to the floor below if that is more. */
export const MAX_EXPANSION = 200;
export const EXPANSION_FLOOR_BYTES = 32 * 1024 ** 2;
export const MAX_UNPACKED_BYTES = 4 * 1024 ** 3;
/** The table of shared texts is held in memory, so it has a limit of its own. */
export const MAX_SHARED_TEXT_BYTES = 256 * 1024 ** 2;
/** For the list of sheets, the relationships and the styles. */
export const MAX_SMALL_PART_BYTES = 32 * 1024 ** 2;
export const MAX_XML_DEPTH = 64;
/** Characters between one XML tag and the next. */
export const MAX_XML_RUN = 2 * MAX_ROW_CHARACTERS;
export const MAX_MERGED_RANGES = 500_000;
