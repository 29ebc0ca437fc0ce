// The little of macOS's executable format that the binaries need.
const HEADER_BYTES = 32;
const [COMMAND_COUNT, COMMAND_BYTES] = [16, 20];
const [SEGMENT, CODE_SIGNATURE] = [0x19, 0x1d];
/** Where a segment's command has its place and its size in the file. */
const [FILE_OFFSET, FILE_SIZE] = [40, 48];

/** Each load command's kind, and its own bytes. */
export function loadCommandsOf(binary) {
  const commands = [];
  for (let at = HEADER_BYTES; commands.length < binary.readUInt32LE(COMMAND_COUNT);) {
    const bytes = binary.subarray(at, (at += binary.readUInt32LE(at + 4)));
    commands.push({ kind: bytes.readUInt32LE(0), bytes });
  }
  return commands;
}

/** What `codesign --remove-signature` does. The signature is the last load command, and the end of the last segment. */
export function withoutSignature(binary) {
  const commands = loadCommandsOf(binary);
  const signature = commands.find(({ kind }) => kind === CODE_SIGNATURE);
  if (!signature) return binary;
  const [start, size] = [8, 12].map((at) => signature.bytes.readUInt32LE(at));
  if (signature !== commands.at(-1) || start + size !== binary.length)
    throw new Error("The signature is not at the end of the binary.");
  const segment = commands.findLast(({ kind }) => kind === SEGMENT).bytes;
  segment.writeBigUInt64LE(BigInt(start) - segment.readBigUInt64LE(FILE_OFFSET), FILE_SIZE);
  binary.writeUInt32LE(commands.length - 1, COMMAND_COUNT);
  binary.writeUInt32LE(binary.readUInt32LE(COMMAND_BYTES) - signature.bytes.length, COMMAND_BYTES);
  signature.bytes.fill(0);
  return binary.subarray(0, start);
}
