// Asks an endpoint through Comunica and prints the answers as JSON: node comunica.cjs ADDRESS SELECT ASK CONSTRUCT
const { QueryEngine } = require("@comunica/query-sparql");

async function main(address, select, ask, construct) {
  const engine = new QueryEngine();
  // Given only an address, Comunica learns from the service description that this is a SPARQL endpoint.
  const context = () => ({ sources: [address] });
  const rows = await (await engine.queryBindings(select, context())).toArray();
  const quads = await (await engine.queryQuads(construct, context())).toArray();
  const answers = {
    select: rows.map((row) => ["rubbing", "title", "year"].map((name) => row.get(name)?.value ?? null)),
    ask: await engine.queryBoolean(ask, context()),
    construct: quads.map((quad) => [quad.subject.value, quad.object.value]),
  };
  console.log(JSON.stringify(answers));
}

main(...process.argv.slice(2));
