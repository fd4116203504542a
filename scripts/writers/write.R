# Writes the tables that write.py saved again, by R's default calls. Doubles, since R prints 100000 as 1e+05.
edges <- read.csv("edges.pandas-no-index.csv")
edges[c("source", "target")] <- lapply(edges[c("source", "target")], as.numeric)
vertices <- read.csv("vertices.pandas.csv")[-1]
queries <- read.csv("queries.pandas-float-ids.csv")[-1]
renamed <- setNames(edges, c("A", "B", names(edges)[-(1:2)]))

write.csv(edges, "edges.r.csv")
write.csv2(edges, "edges.r-german.csv")
write.csv(renamed, "edges.r-own-names.csv")
write.csv(read.csv("edges.r-own-names.csv"), "edges.r-saved-twice.csv")
write.table(edges, "edges.r.txt")
write.table(renamed, "edges.r-own-names.txt")
write.table(edges, "edges.r-tabs.tsv", sep = "\t")
write.table(edges, "edges.r-commas.csv", sep = ",")
write.table(edges, "edges.r-no-quotes.tsv", sep = "\t", quote = FALSE)
write.csv(unname(as.matrix(edges[1:3])), "edges.r-matrix.csv")
write.table(unname(as.matrix(edges[1:3])), "edges.r-matrix.txt")
write.csv(vertices, "vertices.r.csv")
write.table(vertices, "vertices.r.txt")
write.csv(queries, "queries.r.csv")
write.table(queries, "queries.r.txt")
saveRDS(edges, "named.R.rds")
