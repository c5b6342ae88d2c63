import { ts } from "../model/compiler.ts";

/** Makes the new text of a range. `inner` gives its text with the edits inside it, and with earlier edits of the same range. */
export type Render = (inner: () => string) => string;

interface Edit {
  start: number;
  end: number;
  layers: Render[];
}

/**
 * Edits of one file, against its original offsets. They may nest but not cross. Text is made on demand, so an edit
 * inside a range that is dropped never runs, and asks for no import.
 */
export class Edits {
  readonly text: string;
  private readonly eol: string;
  private readonly byRange = new Map<string, Edit>();
  /** Where removed lines end that had a blank line, or nothing, above them. */
  private readonly gaps = new Set<number>();
  private sorted: Edit[] | undefined;

  constructor(text: string, eol: string) {
    this.text = text;
    this.eol = eol;
  }

  get isEmpty(): boolean {
    return this.byRange.size === 0;
  }

  change(start: number, end: number, render: Render): void {
    const edit = this.byRange.get(`${start}:${end}`) ?? { start, end, layers: [] };
    this.byRange.set(`${start}:${end}`, edit);
    edit.layers.push(render);
    this.sorted = undefined;
  }

  /** As `change`, but the edits that the range already has go around this one. */
  changeInnermost(start: number, end: number, render: Render): void {
    this.change(start, end, render);
    const { layers } = this.byRange.get(`${start}:${end}`)!;
    layers.unshift(layers.pop()!);
  }

  edit(node: ts.Node, render: Render): void {
    this.change(node.getStart(), node.end, render);
  }

  insert(position: number, text: () => string): void {
    this.change(position, position, (earlier) => earlier() + text());
  }

  /** Removes a range, with its lines if it stands alone on them, and one of two blank lines that would meet. */
  removeLines(start: number, end: number): void {
    const { text } = this;
    const before = text.slice(text.lastIndexOf("\n", start - 1) + 1, start);
    const after = /^[ \t]*(\r?\n|$)/.exec(text.slice(end, end + 200));
    if (before.trim() !== "" || !after)
      return this.change(start, end + (/^[ \t]*/.exec(text.slice(end, end + 200))?.[0].length ?? 0), () => "");
    const [from, to] = [start - before.length, end + after[0].length];
    const followsBlank =
      from === 0 || this.gaps.has(from) || /(^|\n)[ \t]*\r?\n$/.test(text.slice(Math.max(0, from - 200), from));
    const blank = followsBlank ? /^[ \t]*\r?\n/.exec(text.slice(to, to + 200)) : undefined;
    if (followsBlank) this.gaps.add(to);
    this.change(from, to + (blank?.[0].length ?? 0), () => "");
  }

  textOf(node: ts.Node): string {
    return this.render(node.getStart(), node.end);
  }

  /** A range with the edits in it. An insertion at either end belongs to the neighbours. */
  render(start: number, end: number): string {
    const whole = start < end ? this.byRange.get(`${start}:${end}`) : undefined;
    return whole ? this.apply(whole, whole.layers.length) : this.between(start, end, false);
  }

  /** A range without the edits of that very range, such as a conversion around it. */
  renderInside(start: number, end: number): string {
    return this.between(start, end, false);
  }

  renderAll(): string {
    return this.between(0, this.text.length, true);
  }

  private apply(edit: Edit, layers: number): string {
    const render = edit.layers[layers - 1];
    return render ? render(() => this.apply(edit, layers - 1)) : this.between(edit.start, edit.end, false);
  }

  private between(start: number, end: number, isFile: boolean): string {
    const width = (edit: Edit): number => (edit.end === edit.start ? Infinity : edit.end - edit.start);
    const edits = (this.sorted ??= [...this.byRange.values()].toSorted(
      (a, b) => a.start - b.start || Math.sign(width(b) - width(a)),
    ));
    let result = "";
    let position = start;
    for (let index = firstFrom(edits, start); index < edits.length && edits[index]!.start <= end; index++) {
      const edit = edits[index]!;
      const isOuter = edit.start === start && edit.end >= end;
      const isAtEdge = edit.start === end || (edit.start === edit.end && edit.start === start);
      if ((!isFile && (isOuter || isAtEdge)) || (edit.start < position && edit.end <= position)) continue;
      if (edit.start < position || edit.end > end) throw new Error(`Two edits overlap at offset ${edit.start}`);
      const made = this.apply(edit, edit.layers.length);
      result += this.text.slice(position, edit.start) + (isFile ? made.replace(/\r?\n/g, this.eol) : made);
      position = edit.end;
    }
    return result + this.text.slice(position, end);
  }
}

function firstFrom(edits: readonly Edit[], start: number): number {
  let [low, high] = [0, edits.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (edits[middle]!.start < start) low = middle + 1;
    else high = middle;
  }
  return low;
}
