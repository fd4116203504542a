import fc from "fast-check";
import { expect, test } from "vitest";
import { FORBIDDEN, stateAfter, UNHINDERED } from "../../src/graph/junctions.ts";
import { tailOf } from "../../src/graph/lookup.ts";
import { JunctionAutomaton } from "../../src/graph/rules/automaton.ts";
import { junctionSections, storedJunctions } from "../../src/graph/rules/stored-junctions.ts";
import { twinOf } from "../../src/graph/streets.ts";
import { settings } from "../support/runs.js";
import { streetGraph, streetWorlds } from "../support/streets.js";

function behaviourOf(graph, junctions) {
  return Array.from(graph.head, (head, arc) => {
    const twin = twinOf(graph, arc);
    const states = [UNHINDERED, ...junctions.statesAt(tailOf(graph, arc))].map((at) => stateAfter(junctions, at, arc));
    const mayTurn = twin >= 0 && !junctions.rules.uTurns;
    const turned = states.map(
      (state) => mayTurn && state !== FORBIDDEN && junctions.afterTurningBack(arc, state, twin),
    );
    return [junctions.statesAt(head), junctions.uTurnAfter(arc), junctions.mostStates, states, turned];
  });
}

test("a stored automaton acts as the one that it was made from, and only for the same rules", () => {
  const property = fc.property(streetWorlds, fc.boolean(), (world, noThrough) => {
    const { graph } = streetGraph(world);
    const { turnColumns, uTurnRow, accessColumn } = graph.schema;
    const rules = {
      bannedColumn: turnColumns?.findIndex(({ name }) => name === "banned"),
      uTurns: uTurnRow !== undefined,
      bannedPaths: !!graph.bannedPaths,
      noThrough: noThrough && accessColumn !== undefined,
    };
    const automaton = new JunctionAutomaton(graph, rules);
    const sections = junctionSections(automaton);
    expect(behaviourOf(graph, storedJunctions(graph, rules, sections))).toEqual(behaviourOf(graph, automaton));
    expect(storedJunctions(graph, { ...rules, noThrough: !rules.noThrough }, sections)).toBeUndefined();
  });
  fc.assert(property, settings("stored junctions", 100));
});
