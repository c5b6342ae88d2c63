// Under `emitDecoratorMetadata`, the compiler turns some annotations into values, which are read as the class is defined.
import type { Project } from "../../load/project.ts";
import { ts } from "../../model/compiler.ts";

/** The decorators that are given the types of a member. Those of a constructor stand on its class. */
export function decoratorsSeeing(project: Project, member: ts.Node): ts.Decorator[] {
  if (!project.optionsOf(member.getSourceFile()).emitDecoratorMetadata) return [];
  const holders = [
    ts.isConstructorDeclaration(member) ? member.parent : member,
    ...(ts.isFunctionLike(member) ? member.parameters : []),
  ];
  return holders.flatMap((one) => (ts.canHaveDecorators(one) && ts.getDecorators(one)) || []);
}

/** The annotations of a member that its metadata stands for. */
export function describedTypes(member: ts.Node): ts.TypeNode[] {
  if (ts.isPropertyDeclaration(member)) return member.type ? [member.type] : [];
  if (!ts.isFunctionLike(member)) return [];
  const parameters = member.parameters.map(({ type, dotDotDotToken }) =>
    type && dotDotDotToken && ts.isArrayTypeNode(type) ? type.elementType : type,
  );
  return [...parameters, member.type].flatMap((type) => type ?? []);
}

export function hasTypeMetadata(project: Project, node: ts.TypeNode): boolean {
  let whole = node;
  while (ts.isUnionTypeNode(whole.parent) || ts.isParenthesizedTypeNode(whole.parent)) whole = whole.parent;
  const member = ts.findAncestor(whole, ts.isClassElement);
  return member !== undefined && describedTypes(member).includes(whole) && decoratorsSeeing(project, member).length > 0;
}
