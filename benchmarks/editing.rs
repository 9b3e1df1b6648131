//! How long the language server takes to answer after a change, as a client sees it.

use crate::{Result, YAP2RS, compiling};
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};
use std::io::BufReader;
use std::path::Path;
use std::process::{ChildStdin, ChildStdout, Command, Stdio};
use std::time::Instant;

const LINES: usize = 5000;
const CHANGES: usize = 30;
const URI: &str = "untitled:benchmark";

/// Twenty lines, in which `#` stands for a number. The function is specialised twice.
const RULES: &str = "\
- record: Line#
  fields:
    - product: string
    - cents: int
// What the lines cost, less a discount.
- function: total#(lines, discount)
  do:
    - set:
      - cents: sum([line.cents for line in lines if line.product != \"\"])
      - names: {}
    - for: line in lines
      do:
        - set:
          - names[line.product]: get(names, line.product, 0) + 1
    - if: len(names) > 2
      then:
        - return: cents - discount
    - return: cents
- print: total#([Line#(\"tea\", 450)], 5)
- print: total#([Line#(\"jam\", 300)], 0.5)
";

struct Server {
    input: ChildStdin,
    output: BufReader<ChildStdout>,
}

impl Server {
    fn notify(&mut self, method: &str, params: Value) -> Result<()> {
        Ok(Message::from(Notification::new(method.to_owned(), params)).write(&mut self.input)?)
    }

    fn ask(&mut self, method: &str, params: Value) -> Result<Value> {
        Message::from(Request::new(0.into(), method.to_owned(), params)).write(&mut self.input)?;
        loop {
            if let Message::Response(response) = self.receive()? {
                return Ok(response.response_result.map_err(|error| error.message)?);
            }
        }
    }

    fn receive(&mut self) -> Result<Message> {
        Ok(Message::read(&mut self.output)?.ok_or("the server has ended")?)
    }

    /// Waits for the diagnostics of a version, and counts them.
    fn diagnostics(&mut self, version: usize) -> Result<usize> {
        loop {
            if let Message::Notification(Notification { params, .. }) = self.receive()?
                && params["version"] == version
            {
                return Ok(params["diagnostics"].as_array().map_or(0, Vec::len));
            }
        }
    }
}

pub fn report(scratch: &Path) -> Result<()> {
    let mut process =
        Command::new(YAP2RS).arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let (input, output) = process.stdin.take().zip(process.stdout.take()).ok_or("no pipes")?;
    let mut server = Server { input, output: BufReader::new(output) };
    server.ask("initialize", json!({}))?;
    compiling::write_program(&scratch.join("long.yap"), LINES)?;
    let rules: String =
        (0..LINES / 20).map(|number| RULES.replace('#', &number.to_string())).collect();
    let sources = [
        ("One long top level", std::fs::read_to_string(scratch.join("long.yap"))?),
        ("Records and untyped functions", rules),
    ];

    println!("\n| {LINES} lines of | After the change | Median | Worst |\n|---|---|--:|--:|");
    let steps = [
        ("diagnostics, of a sound line", "- print: 1"),
        ("diagnostics, of a type error", "- print: 1 + \"a\""),
        ("diagnostics, of a syntax error", "- print: (1 +"),
        ("completion", "- print: le"),
    ];
    let mut version = 0;
    for (name, text) in sources {
        let document = json!({"uri": URI, "languageId": "yap", "version": version, "text": format!("\n{text}")});
        server.notify("textDocument/didOpen", json!({ "textDocument": document }))?;
        let at_first = server.diagnostics(version)?;
        for (step, line) in steps {
            let mut times = Vec::new();
            for _ in 0..CHANGES {
                version += 1;
                let (start, end) = (Instant::now(), json!({"line": 0, "character": 99}));
                let change = json!({"range": {"start": {"line": 0, "character": 0}, "end": end}, "text": line});
                server.notify("textDocument/didChange", json!({"textDocument": {"uri": URI, "version": version}, "contentChanges": [change]}))?;
                let is_right = match step {
                    "completion" => server.ask(
                        "textDocument/completion",
                        json!({"textDocument": {"uri": URI}, "position": end}),
                    )?[0]
                        .is_object(),
                    _ => (server.diagnostics(version)? == at_first) == (line == steps[0].1),
                };
                times.push(start.elapsed().as_secs_f64() * 1000.0);
                if !is_right {
                    return Err(format!("the server's answer is wrong for `{line}`").into());
                }
            }
            times.sort_by(f64::total_cmp);
            println!(
                "| {name} | {step} | {:.0} ms | {:.0} ms |",
                times[CHANGES / 2],
                times[CHANGES - 1]
            );
        }
    }
    drop(server);
    Ok(process.wait().map(drop)?)
}
