// Only the constants of a module without imports stay constants in a bundle, where V8 can compile them into a loop.
export const LF = 10;
export const CR = 13;
export const SPACE = 32;
export const QUOTE = 34;
export const HASH = 35;
export const DOLLAR = 36;
export const COMMA = 44;
export const POINT = 46;
export const ZERO = 48;
export const NINE = 57;
export const COLON = 58;
