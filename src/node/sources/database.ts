/** Some rows of a query's result. */
export interface ResultBatch {
  readonly names: readonly string[];
  readonly rows: readonly (readonly unknown[])[];
}

/** A kind of SQL database. */
export interface Database {
  /** A query for the tables and views that the user has made, each spelt as it would be after `FROM`. */
  readonly tablesQuery: string;
  /** Runs a query on a connection of its own that cannot write, and yields its result in batches. */
  run(location: string, query: string, signal?: AbortSignal): AsyncIterable<ResultBatch>;
}
