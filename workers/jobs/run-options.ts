export interface Progress {
  /** What is being done, in plain words. The wording may change between releases. */
  stage: string;
  /** The share of the stage that is done, from 0 to 1, where that is known. */
  fraction?: number;
}

/** Options that every long call takes. */
export interface RunOptions {
  /** Aborting it stops the work within a second. The call then rejects with the code `cancelled`. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Called as each warning arises. */
  onWarning?: (message: string) => void;
}
