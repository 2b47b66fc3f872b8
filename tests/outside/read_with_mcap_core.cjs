// Reads a file with @mcap/core, checking CRCs: from the front, and then by its indexes.
// Prints the number of messages, if both ways agree with the file's statistics.
const assert = require("node:assert");
const fs = require("node:fs");
const { McapIndexedReader, McapStreamReader } = require("@mcap/core");
const fzstd = require("fzstd");

const bytes = fs.readFileSync(process.argv[2]);
const decompressHandlers = {
  zstd: (packed, size) => fzstd.decompress(packed, new Uint8Array(Number(size))),
};

function countFromTheFront() {
  const reader = new McapStreamReader({ validateCrcs: true, decompressHandlers });
  reader.append(bytes);
  let count = 0;
  for (let record; (record = reader.nextRecord()); ) {
    if (record.type === "Chunk") assert.notEqual(record.uncompressedCrc, 0);
    if (record.type === "Message") count += 1;
  }
  assert(reader.done());
  return count;
}

async function main() {
  const readable = {
    size: async () => BigInt(bytes.length),
    read: async (offset, size) => bytes.subarray(Number(offset), Number(offset + size)),
  };
  const reader = await McapIndexedReader.Initialize({ readable, decompressHandlers });
  assert.equal(reader.header.profile, "ros2");
  assert.notEqual(reader.footer.summaryCrc, 0);
  let count = 0;
  let last = -1n;
  for await (const message of reader.readMessages({ validateCrcs: true })) {
    assert(message.logTime > last);
    last = message.logTime;
    count += 1;
  }
  assert.equal(count, countFromTheFront());
  assert.equal(BigInt(count), reader.statistics.messageCount);
  console.log(`${count} messages`);
}

main();
