import type { Project } from "../load/project.ts";
import { ts } from "../model/compiler.ts";
import { cached, isDefined } from "../model/maps.ts";
import { hasSignatures, isNamedType, isObjectType, isReferenceType } from "../model/types.ts";

/** Which types are cases, or hold some as data. It knows them by their base class in a support module of any format. */
export class CaseTypes {
  private readonly project: Project;
  private readonly bases = new Map<ts.Type, string | undefined>();
  private readonly holders = new Map<ts.Type, boolean>();

  constructor(project: Project) {
    this.project = project;
  }

  isEnumerated(type: ts.Type): boolean {
    return this.baseOf(type) === "Case";
  }

  holdsCases(start: ts.Type): boolean {
    return cached(this.holders, start, () => {
      const seen = new Set([start]);
      for (const type of seen) {
        if (this.baseOf(type) || this.holders.get(type)) return true;
        if (seen.size > MOST_TYPES) break;
        for (const inner of this.holders.has(type) ? [] : this.inside(type)) seen.add(inner);
      }
      return false;
    });
  }

  private inside(type: ts.Type): readonly ts.Type[] {
    const { checker } = this.project;
    if (type.isUnion()) return type.types;
    if (!isObjectType(type) || hasSignatures(type)) return [];
    const isLibrary = type.symbol?.declarations?.some((one) => !this.project.isOwn(one)) && isNamedType(type);
    const isCollection =
      checker.isTupleType(type) || (isLibrary && /^((Readonly)?(Array|Map|Set)|Promise)$/.test(type.symbol.name));
    if (isCollection && isReferenceType(type)) return checker.getTypeArguments(type);
    if (isLibrary) return [];
    const fields = type
      .getProperties()
      .filter(({ flags, name }) => flags & ts.SymbolFlags.Property && !name.startsWith("#"));
    return [
      ...fields.map((field) => checker.getTypeOfSymbol(field)),
      ...checker.getIndexInfosOfType(type).map((info) => info.type),
    ];
  }

  private baseOf(type: ts.Type): string | undefined {
    return cached(this.bases, type, () => {
      const file = type.symbol?.valueDeclaration?.getSourceFile();
      if (file && this.project.supportFiles.includes(file) && /^(Case|Variant)$/.test(type.symbol.name))
        return type.symbol.name;
      const declared = isReferenceType(type) ? type.target : type;
      const above = type.isIntersection() ? type.types : declared.isClass() ? (declared.getBaseTypes() ?? []) : [];
      return above.map((one) => this.baseOf(one)).find(isDefined);
    });
  }
}

/** Generic types can expand without end. */
const MOST_TYPES = 5_000;
