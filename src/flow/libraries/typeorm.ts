import type { Library } from "./library.ts";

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
  showsEntities: `EventSubscriber EntitySubscriberInterface InsertResult.generatedMaps UpdateResult.generatedMaps`,
  wraps: `In Not Equal IsNull`,
  sameAsArgument: `DeepPartial FindOptionsWhere`,
  sameKeys: `FindOptionsOrder FindOptionsRelations FindOptionsSelect`,
  fresh: `
    DataSource.query EntityManager.query Repository.query SelectQueryBuilder.getRawOne SelectQueryBuilder.getRawMany`,
};
