import { writeAt } from './disk';
import { encodeBatch } from './format';

/** An open log or draft: records up to `end`, and then zeros up to `size`. */
export class RecordFile {
  readonly fd: number;
  end: number;
  size: number;
  /** How many records have been written since it was opened. */
  records = 0;

  constructor(fd: number, end: number, size = end) {
    this.fd = fd;
    this.end = end;
    this.size = size;
  }

  get room(): number {
    return this.size - this.end;
  }

  encode(entries: readonly string[]): Buffer {
    return encodeBatch(entries, this.end);
  }

  write(record: Buffer): void {
    writeAt(this.fd, record, this.end);
    this.end += record.length;
    this.size = Math.max(this.size, this.end);
    this.records++;
  }

  addRoom(length: number): void {
    writeAt(this.fd, Buffer.alloc(length), this.size);
    this.size += length;
  }
}
