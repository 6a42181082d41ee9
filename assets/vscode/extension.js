// Starts `glisten lsp` for WGSL, GLSL and RON files. All else is the server's work.

const { execFile } = require("node:child_process");
const { promisify } = require("node:util");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const LANGUAGES = ["wgsl", "glsl", "ron"];
const SETTING = "glisten.path";

/** @type {LanguageClient | undefined} */
let client;
/** Starts and stops take turns, or two quick changes of the setting would leave two servers. */
let queue = Promise.resolve();

/** @param {vscode.ExtensionContext} context */
function activate(context) {
  const output = vscode.window.createOutputChannel("glisten");
  const restart = () => inTurn(() => stop().then(() => start(output)));
  context.subscriptions.push(
    output,
    vscode.commands.registerCommand("glisten.restart", restart),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration(SETTING)) {
        restart();
      }
    }),
  );
  return restart();
}

function deactivate() {
  return inTurn(stop);
}

/** @param {() => Promise<void>} step */
function inTurn(step) {
  queue = queue.then(step, step);
  return queue;
}

/** @param {vscode.OutputChannel} outputChannel */
async function start(outputChannel) {
  const command = vscode.workspace.getConfiguration().get(SETTING, "glisten");
  try {
    await promisify(execFile)(command, ["lsp", "--help"]);
  } catch {
    offerSetting(`Cannot run "${command} lsp". Install glisten, or say where it is.`);
    return;
  }
  const documentSelector = LANGUAGES.map((language) => ({ scheme: "file", language }));
  client = new LanguageClient(
    "glisten",
    { command, args: ["lsp"] },
    { documentSelector, outputChannel },
  );
  await client.start();
}

async function stop() {
  const running = client;
  client = undefined;
  if (running?.isRunning()) {
    await running.stop();
  }
}

/** @param {string} message */
async function offerSetting(message) {
  if (await vscode.window.showErrorMessage(message, "Open the setting")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", SETTING);
  }
}

module.exports = { activate, deactivate };
