let table: Int32Array | undefined;

/** The CRC-32 of zip, gzip and Parquet. To go on over more bytes, pass the result so far. */
export function crc32(bytes: Uint8Array, previous = 0): number {
  table ??= new Int32Array(256).map((_, byte) => {
    let remainder = byte;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
    return remainder;
  });
  const remainders = table;
  let crc = ~previous;
  for (let at = 0; at < bytes.length; at++) crc = remainders[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}
