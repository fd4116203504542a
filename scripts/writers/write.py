"""Writes the graph of graph.json into the current folder with pandas, NumPy, NetworkX and SciPy, by their default calls.

A file's name says what main.js does with it: edges, vertices and queries are read, and named ones are refused by name.
"""
import json

import networkx as nx
import numpy as np
import pandas as pd
import scipy.io
import scipy.sparse

with open("graph.json") as file:
    graph = json.load(file)
edges = pd.DataFrame(graph["edges"])
vertices = pd.DataFrame(graph["vertices"])
queries = pd.DataFrame(graph["queries"])
triples = edges[["source", "target", "weight"]]
closed = pd.DataFrame([{**graph["closed"], "weight": np.inf}])

edges.to_csv("edges.pandas.csv")
edges.to_csv("edges.pandas.csv.gz")
edges.to_csv("edges.pandas.csv.xz")
edges.to_csv("edges.pandas.csv.zip")
edges.to_csv("edges.pandas-no-index.csv", index=False)
edges.to_csv("edges.pandas-tabs.tsv", sep="\t")
triples.to_csv("edges.pandas-spaces.txt", sep=" ")
edges.to_csv("edges.pandas-german.csv", sep=";", decimal=",")
edges.rename(columns={"source": "A", "target": "B"}).to_csv("edges.pandas-own-names.csv")
edges.rename(columns={"source": "A", "target": "B"}).sample(frac=1, random_state=1).to_csv("edges.pandas-shuffled.csv")
pd.read_csv("edges.pandas-own-names.csv").to_csv("edges.pandas-saved-twice.csv")
edges.rename(columns={"source": "A", "target": "B"}).reset_index().to_csv("edges.pandas-reset-index.csv", index=False)
edges.set_index(["source", "target"]).to_csv("edges.pandas-indexed-by-ends.csv")
edges.astype({"target": float}).to_csv("edges.pandas-float-ids.csv")
edges.groupby(["source", "target"]).agg({"weight": ["min"]}).to_csv("edges.pandas-two-row-header.csv")
pd.concat([triples, closed]).to_csv("edges.pandas-inf.csv")
pd.DataFrame(triples.to_numpy()).to_csv("edges.pandas-numbered.csv")
pd.DataFrame(triples.to_numpy()).to_csv("edges.pandas-numbered-no-index.csv", index=False)
edges.to_json("edges.pandas.json")
for orient in ["records", "split", "index", "table"]:
    edges.to_json(f"edges.pandas-{orient}.json", orient=orient)
edges.to_json("edges.pandas.jsonl", orient="records", lines=True)
edges.to_pickle("named.pickle.pkl")
vertices.to_csv("vertices.pandas.csv")
vertices.rename(columns={"id": "node"}).to_csv("vertices.pandas-own-names.csv")
vertices.set_index("id").rename_axis(None).to_csv("vertices.pandas-ids-as-index.csv")
vertices.astype({"id": float}).to_csv("vertices.pandas-float-ids.csv")
queries.to_csv("queries.pandas.csv")
queries.astype(float).to_csv("queries.pandas-float-ids.csv")
pd.DataFrame(queries.to_numpy()).to_csv("queries.pandas-numbered.csv")
queries.to_json("queries.pandas.jsonl", orient="records", lines=True)

np.savetxt("edges.numpy.txt", triples.to_numpy())
np.savetxt("edges.numpy.csv", triples.to_numpy(), delimiter=",", header="source,target,weight")
np.savetxt("queries.numpy.txt", queries.to_numpy())
np.save("named.NumPy.npy", triples.to_numpy())

network = nx.from_pandas_edgelist(edges.fillna({"name": ""}), edge_attr=True, create_using=nx.DiGraph)
network.add_edge(graph["closed"]["source"], graph["closed"]["target"], weight=float("inf"))
nx.write_edgelist(network, "edges.networkx.edgelist")
nx.write_edgelist(network, "edges.networkx-commas.edgelist", delimiter=",")
nx.write_weighted_edgelist(network, "edges.networkx-weighted.edgelist")
nx.write_graphml(network, "edges.networkx.graphml")
nx.to_pandas_edgelist(network).to_csv("edges.networkx-pandas.csv")
for name, data in {"node-link": nx.node_link_data, "adjacency": nx.adjacency_data, "cytoscape": nx.cytoscape_data}.items():
    with open(f"edges.networkx-{name}.json" if name == "node-link" else f"named.{name}.json", "w") as file:
        json.dump(data(network), file)
nx.write_gml(network, "named.GML.gml")
nx.write_gexf(network, "named.GEXF.gexf")
nx.write_pajek(nx.DiGraph(network.edges), "named.Pajek.net")
nx.write_adjlist(network, "named.adjacency.adjlist")
nx.write_multiline_adjlist(network, "named.adjacency.multiline")
nx.to_pandas_adjacency(network).to_csv("named.matrix.csv")

size = vertices["id"].max()
matrix = scipy.sparse.coo_matrix((edges["weight"], (edges["source"] - 1, edges["target"] - 1)), shape=(size, size))
scipy.io.mmwrite("edges.scipy.mtx", matrix)
scipy.io.mmwrite("edges.scipy-unsigned.mtx", matrix.astype(np.uint32))
scipy.io.mmwrite("edges.scipy-real.mtx", matrix.astype(float))
scipy.sparse.save_npz("named.SciPy.npz", matrix)

costs = [nx.shortest_path_length(network, a, b, "weight") for a, b in queries.itertuples(index=False)]
with open("costs.json", "w") as file:
    json.dump(costs, file)
