/** The raw bytes of a list of records, for workers to scan. */
export interface RecordFile {
  readonly descriptor: number;
}
