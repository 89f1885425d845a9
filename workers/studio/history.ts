const MOST_STEPS = 200;

interface Step<State> {
  state: State;
  /** Of the change that led here. */
  label: string;
  gesture?: number;
}

/** Undo and redo over whole states, which never change once they are made. */
export class History<State> {
  private steps: Step<State>[];
  private at = 0;

  constructor(first: State) {
    this.steps = [{ state: first, label: '' }];
  }

  get state(): State {
    return this.steps[this.at].state;
  }

  get undoLabel(): string | undefined {
    return this.at > 0 ? this.steps[this.at].label : undefined;
  }

  get redoLabel(): string | undefined {
    return this.steps.at(this.at + 1)?.label;
  }

  /** A change of the same gesture as the last takes that one's place. */
  push(step: Step<State>): void {
    const goesOn = this.at > 0 && step.gesture !== undefined && step.gesture === this.steps[this.at].gesture;
    this.steps = [...this.steps.slice(0, goesOn ? this.at : this.at + 1), step].slice(-MOST_STEPS);
    this.at = this.steps.length - 1;
  }

  go(by: -1 | 1): void {
    this.at = Math.max(0, Math.min(this.steps.length - 1, this.at + by));
  }
}
