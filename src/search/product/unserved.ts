/** Thrown where distances in the product graph cannot serve a query, which is then left to another engine. */
export class Unserved extends Error {}
