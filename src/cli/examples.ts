// What --help shows under the options. A test runs these in order, in a folder that holds the fixtures.
export const EXAMPLES: Readonly<Record<string, readonly string[]>> = {
  opq: [
    "opq town.csv --from home --to airport",
    "opq town.csv --from home --to airport -e 'minimize sum(e.time) s.t. sum(e.toll) <= 6'",
    "opq town.csv --vertices town-places.csv --from @10.001,54.001 --to kind=park --format geojson",
  ],
  "opq-load": ["opq-load town.csv --vertices town-places.csv -o town.csr", "opq-load town.csr --info"],
  "opq-plan": [
    "opq-plan town.csr -e 'param fare = 6; minimize sum(e.time) s.t. sum(e.toll) <= $fare' -o fare.plan",
    "opq-plan town.csr -e 'minimize sum(e.time) s.t. hops(x) <= 3' --explain",
  ],
  "opq-index": ["opq-index town.csr fare.plan -o fare.idx"],
  "opq-run": [
    "opq-run town.csr fare.plan --from home --to airport -D fare=9",
    "printf 'from,to,fare\\nhome,airport,6\\n' | opq-run town.csr fare.plan --index fare.idx -o answers.ndjson",
    "opq-run town.csr fare.plan --all-pairs --cost-only --format tsv",
  ],
  "opq-path": ["opq-path town.csr answers.ndjson --format text", "opq-path town.csr answers.ndjson --with mode,time"],
  "opq-merge": [
    "opq-run town.csr fare.plan --all-pairs --shard 1/2 -o part1.ndjson",
    "opq-run town.csr fare.plan --all-pairs --shard 2/2 -o part2.ndjson",
    "opq-merge part1.ndjson part2.ndjson -o all.ndjson",
  ],
  "opq-flow": [
    "printf 'from,to,trips\\nhome,airport,40\\nschool,island,5\\n' | opq-flow town.csr fare.plan --weight trips",
  ],
  "opq-reach": [
    "opq-reach town.csr fare.plan --from home --max-cost 10,20",
    "opq-reach town.csr fare.plan --to airport --max-cost 15 --shape lines --format svg -o reach.svg",
  ],
  "opq-closure": [
    "opq-closure town.csr --semiring shortest --weight time --format matrix",
    "opq-closure town.csr --semiring least-word --weight time --from home",
  ],
};
