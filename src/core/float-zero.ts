/**
 * The start of a time or a running total on the path of every packet. It counts as 0, but V8 stores it as a float.
 * A field that begins as an integer and stops being one, as a byte count does at 2^31, makes V8 discard all the code
 * that touches it. At a gigabit that comes after 18 s, and stalls the proxy for long enough to make the run invalid.
 */
export const FLOAT_ZERO = -0;
