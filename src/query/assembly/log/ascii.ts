// The characters that only a log's lines need. JSON's are in sources/files/json/ascii.ts.

export const APOSTROPHE: u32 = 0x27;
export const OPEN_PARENTHESIS: u32 = 0x28;
export const CLOSE_PARENTHESIS: u32 = 0x29;
export const NINE: u32 = 0x39;
export const EQUALS: u32 = 0x3d;
export const GREATER: u32 = 0x3e;
export const AT_SIGN: u32 = 0x40;
export const UPPER_A: u32 = 0x41;
export const UNDERSCORE: u32 = 0x5f;
export const LOWER_A: u32 = 0x61;
export const LOWER_B: u32 = 0x62;
export const LOWER_E: u32 = 0x65;
export const LOWER_F: u32 = 0x66;
export const LOWER_N: u32 = 0x6e;
export const LOWER_R: u32 = 0x72;
export const LOWER_T: u32 = 0x74;
export const LOWER_U: u32 = 0x75;
export const BAR: u32 = 0x7c;
