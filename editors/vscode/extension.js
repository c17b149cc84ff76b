const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const server = { command: workspace.getConfiguration("bdsp").get("path"), args: ["lsp"] };
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "bdspschema" }));
  client = new LanguageClient("bdsp", "BDSP schemas", server, { documentSelector });
  return client.start();
};

exports.deactivate = () => client?.stop();
