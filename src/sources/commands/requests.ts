/** The loop that every file of commands shares: commands in RESP are run, and lines of text go to a line reader. */
import type { ByteStream } from '../../base/byte-stream.js';
import { LARGEST_ARGUMENT, LARGEST_COMMAND, LONGEST_SCRIPT_LINE, MOST_ARGUMENTS } from '../../base/source-limits.js';
import { ProtocolError, type RespLimits, RespParser } from '../../encodings/resp.js';
import { DamagedInput, type Player } from './player.js';

export const FILE_LIMITS: RespLimits = {
  argumentBytes: LARGEST_ARGUMENT,
  argumentCount: MOST_ARGUMENTS,
  commandBytes: LARGEST_COMMAND,
  lineBytes: LONGEST_SCRIPT_LINE,
};

/** Takes a line, one character a byte. `isWhole` is false for a last line that lacks its line end. */
export type LineReader = (line: string, isWhole: boolean) => void;

export async function playRequests(stream: ByteStream, player: Player, readLine: LineReader): Promise<void> {
  const parser = new RespParser(FILE_LIMITS);
  player.line = () => parser.line;
  try {
    for (let count = parser.fill(stream); count > 0; count = parser.fill(stream)) {
      playBuffered(parser, player, readLine);
      await player.hasRead(count);
    }
  } catch (error) {
    if (!(error instanceof ProtocolError)) throw error;
    throw new DamagedInput(`${player.place()} (byte ${parser.offset}): ${error.detail}.`);
  }
  const last = parser.lastLine();
  if (last !== null) readLine(last, false);
  else if (parser.unfinished > 0) player.cutOff(parser.unfinished);
}

function playBuffered(parser: RespParser, player: Player, readLine: LineReader): void {
  for (let request = parser.next(); request !== null; request = parser.next()) {
    if (typeof request === 'string') readLine(request, true);
    else player.run(request);
  }
}
