/** Whether text in this encoding can be read. Labels are those of the WHATWG Encoding Standard. */
export function isEncoding(label: string): boolean {
  try {
    return Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
}
