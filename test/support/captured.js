/** The bytes that `produce` writes to an output. */
export async function captured(produce) {
  const chunks = [];
  await produce({ write: async (chunk) => void chunks.push(Buffer.from(chunk)) });
  return Buffer.concat(chunks);
}
