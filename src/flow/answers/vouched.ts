import picomatch from "picomatch";
import type { Project } from "../../load/project.ts";
import type { AnswerKey, Answers } from "../../model/answers.ts";
import { ts } from "../../model/compiler.ts";
import { dottedName } from "../../model/syntax.ts";
import type { IsAnswered } from "../graph/standing.ts";
import { type Doubt, Doubts } from "./doubts.ts";
import { losesType } from "./signatures.ts";
import { type Subject, idOf, subjectsOf } from "./subjects.ts";

/** Tells what the user has vouched for. An entry with a `#` names a declaration; any other, how a callee is spelt. */
export class Vouched {
  readonly doubts: Doubts;
  private readonly project: Project;
  private readonly entries: Record<AnswerKey, Entries>;

  constructor(project: Project, answers: Answers) {
    this.project = project;
    this.doubts = new Doubts(project);
    const entriesOf = (key: AnswerKey): Entries => new Entries(answers[key] ?? [], key === "carriers");
    this.entries = {
      sinks: entriesOf("sinks"),
      carriers: entriesOf("carriers"),
      sources: entriesOf("sources"),
      opaque: entriesOf("opaque"),
    };
  }

  /** The innermost subject that is named decides, and `opaque` takes one out of a wildcard. */
  lists(key: AnswerKey, subjects: readonly Subject[]): boolean {
    const [entries, { opaque }] = [this.entries[key], this.entries];
    const named = subjects.find((subject) => entries.names(subject) || opaque.names(subject));
    return named !== undefined && (key === "opaque" || entries.namesExactly(named) || !opaque.names(named));
  }

  /** Whether a node is part of a library's declaration that the user lists as a carrier. */
  isInCarrier(node: ts.Node): boolean {
    const { project } = this;
    return this.entries.carriers.namesAny && !project.isOwn(node) && this.lists("carriers", subjectsOf(project, node));
  }

  has(key: AnswerKey): boolean {
    return this.entries[key].namesAny || this.entries[key].spellsAny;
  }

  /** Whether the function that a call leads to is listed. */
  calls(key: "sinks" | "sources" | "opaque", call: ts.CallExpression | ts.NewExpression): boolean {
    const entries = this.entries[key];
    if (entries.spellsAny && entries.spells(dottedName(call.expression)))
      return key === "opaque" || !this.calls("opaque", call);
    return entries.namesAny && this.lists(key, this.doubts.calleeOf(call)?.subjects ?? []);
  }

  /** Whether the user has ended the question about a place. */
  isOpaque({ subjects, use }: Doubt): boolean {
    const call = use.kind === "call" && ts.isCallOrNewExpression(use.call) ? use.call : undefined;
    return this.lists("opaque", subjects) || (call !== undefined && this.calls("opaque", call));
  }

  /** Whether the untyped data that a place takes in is listed as fresh. */
  isFreshAt(node: ts.Node): boolean {
    if (!this.entries.sources.namesAny) return false;
    const { subjects, use } = this.doubts.at(node, "in");
    return (use.kind === "member" || use.kind === "own") && this.lists("sources", subjects);
  }

  /** Whether the code at which flow loses track only hands values on. */
  readonly carriesAt: IsAnswered = (node, way) => {
    if (!this.entries.carriers.namesAny) return false;
    const doubt = this.doubts.at(node, way);
    if (!this.lists("carriers", doubt.subjects)) return false;
    return this.lists("carriers", doubt.subjects.slice(-1)) || !losesType(this.project, doubt, node, way);
  };
}

/** The entries under one key. */
export class Entries {
  readonly namesAny: boolean;
  readonly spellsAny: boolean;
  readonly spells: (callee: string) => boolean;
  private readonly exact: ReadonlySet<string>;
  private readonly patterns: RegExp[];

  /** With `areNames`, an entry with no `#` is a declaration of any package. */
  constructor(entries: readonly string[], areNames: boolean) {
    const named = entries.filter((entry) => areNames || entry.includes("#"));
    const spelt = entries.filter((entry) => entry !== "" && !named.includes(entry));
    this.namesAny = named.length > 0;
    this.spellsAny = spelt.length > 0;
    this.spells = picomatch(
      spelt.flatMap((name) => [name, `*.${name}`]),
      { dot: true },
    );
    this.exact = new Set(named);
    // A path may hold brackets, so the star is the only wildcard.
    this.patterns = named
      .filter((entry) => entry.includes("*"))
      .map((entry) => new RegExp(`^${entry.replace(/[\\^$.+?()[\]{}|]/g, "\\$&").replace(/\*+/g, ".*")}$`));
  }

  names(subject: Subject): boolean {
    return this.namesExactly(subject) || this.patterns.some((pattern) => pattern.test(idOf(subject)));
  }

  namesExactly(subject: Subject): boolean {
    return this.exact.has(idOf(subject)) || (!subject.isOwn && this.exact.has(subject.name));
  }
}
