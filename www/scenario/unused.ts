/** The fields that the engine found to have no effect in a scenario. */
export class UnusedFields {
  private readonly paths: ReadonlySet<string>;

  constructor(paths: string[]) {
    this.paths = new Set(paths);
  }

  /** Returns whether the field, or an object that contains it, has no effect. */
  has(path: string): boolean {
    return path.split(".").some((_, depth, keys) => this.paths.has(keys.slice(0, depth + 1).join(".")));
  }
}
