import { type Library, type Version, isAtLeast } from "./library.ts";

/** A column passes through its `transformer` on the way in and out, also in conditions. Raw rows are fresh. */
export const typeorm: Library = {
  packages: ["typeorm"],
  maps: `Column`,
  records: `
    Entity ChildEntity Index Unique Check ManyToOne OneToMany OneToOne ManyToMany JoinColumn JoinTable
    DataSource.constructor DataSource.getRepository EntityManager.getRepository`,
  stores: `
    Repository.create Repository.merge Repository.save Repository.remove Repository.softRemove Repository.insert
    Repository.update Repository.delete Repository.find Repository.findBy Repository.findOne Repository.findOneBy
    Repository.findOneOrFail Repository.findOneByOrFail Repository.findAndCount Repository.findAndCountBy
    Repository.count Repository.countBy Repository.exists Repository.existsBy EntityManager.create
    EntityManager.merge EntityManager.save EntityManager.remove EntityManager.softRemove EntityManager.insert
    EntityManager.update EntityManager.delete EntityManager.find EntityManager.findBy EntityManager.findOne
    EntityManager.findOneBy EntityManager.findOneOrFail EntityManager.findOneByOrFail EntityManager.findAndCount
    EntityManager.findAndCountBy EntityManager.count EntityManager.countBy EntityManager.exists
    EntityManager.existsBy SelectQueryBuilder.getOne SelectQueryBuilder.getOneOrFail SelectQueryBuilder.getMany
    SelectQueryBuilder.getManyAndCount Repository.upsert EntityManager.upsert UpdateQueryBuilder.set
    InsertQueryBuilder.values BaseEntity.save BaseEntity.remove BaseEntity.reload BaseEntity.create BaseEntity.update
    BaseEntity.delete BaseEntity.find BaseEntity.findBy BaseEntity.findOne BaseEntity.findOneBy BaseEntity.findOneOrFail
    BaseEntity.findOneByOrFail BaseEntity.count BaseEntity.countBy`,
  finds: `
    Repository.find Repository.findBy Repository.findOne Repository.findOneBy Repository.findOneOrFail
    Repository.findOneByOrFail Repository.findAndCount Repository.findAndCountBy Repository.count Repository.countBy
    Repository.exists Repository.existsBy EntityManager.find EntityManager.findBy EntityManager.findOne
    EntityManager.findOneBy EntityManager.findOneOrFail EntityManager.findOneByOrFail EntityManager.findAndCount
    EntityManager.findAndCountBy EntityManager.count EntityManager.countBy EntityManager.exists EntityManager.existsBy
    BaseEntity.find BaseEntity.findBy BaseEntity.findOne BaseEntity.findOneBy BaseEntity.findOneOrFail
    BaseEntity.findOneByOrFail BaseEntity.count BaseEntity.countBy`,
  refills: `Repository.save EntityManager.save BaseEntity.save`,
  refillsRaw: `Repository.insert Repository.upsert EntityManager.insert EntityManager.upsert InsertQueryBuilder.values`,
  returnsColumns: `InsertQueryBuilder.returning InsertQueryBuilder.output UpsertOptions.returning`,
  joins: `JoinColumn`,
  relates: `ManyToOne OneToOne`,
  skipsMappings: `ObjectIdColumn MongoRepository DataSource.getMongoRepository DataSource.mongoManager`,
  showsEntities: `EventSubscriber EntitySubscriberInterface InsertResult.generatedMaps UpdateResult.generatedMaps`,
  wraps: `In Not Equal IsNull`,
  sameAsArgument: `DeepPartial FindOptionsWhere`,
  sameKeys: `FindOptionsOrder FindOptionsRelations FindOptionsSelect`,
  fresh: `
    DataSource.query EntityManager.query Repository.query SelectQueryBuilder.getRawOne SelectQueryBuilder.getRawMany`,
};

/** The options of a column whose value the database sends back after a write. */
export const FILLING_OPTIONS = ["default", "asExpression", "generated"];

const PLAIN_TYPE =
  /^(n?(var)?char2?|character( varying)?|(tiny|medium|long|n|ci)?text|(tiny|small|medium)?int[24]?|integer|enum)$/;

/** In earlier releases of 0.3 a condition cannot be typed with a case. */
export function isTestedVersion(version: Version): boolean {
  return version[0] === 1 || (isAtLeast(version, [0, 3, 20]) && !isAtLeast(version, [0, 4]));
}

/**
 * Other types are converted, or compared in ways of their own. To see what changed, 0.3 compares the text of a stored
 * `simple-enum` with the mapping's result, so a number would be written again by every `save`.
 */
export function isTestedType(type: string, isNumeric: boolean, version: Version): boolean {
  return type === "simple-enum" ? !isNumeric || isAtLeast(version, [1, 1]) : PLAIN_TYPE.test(type);
}

/** Before that, only a search maps the operands of a condition. `update` and `delete` would get the cases themselves. */
export function mapsEveryOperand(version: Version): boolean {
  return isAtLeast(version, [1, 1]);
}
