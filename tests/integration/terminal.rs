//! The session on a terminal, which `script` provides.

use crate::support::COMMAND;
use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

struct Terminal {
    child: Child,
    bytes: Receiver<u8>,
}

impl Terminal {
    fn open(home: &std::path::Path) -> Self {
        let mut command = Command::new("script");
        command.args(["-qec", "exec \"$MATHILDA\"", "/dev/null"]).env("MATHILDA", COMMAND);
        command
            .env("HOME", home)
            .env("TERM", "xterm")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut child = command.spawn().unwrap();
        let (output, (sender, bytes)) = (std::io::BufReader::new(child.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            output.bytes().map_while(Result::ok).try_for_each(|byte| sender.send(byte))
        });
        let mut terminal = Self { child, bytes };
        terminal.types("", &["In[1]:= "]);
        terminal
    }

    fn types(&mut self, keys: &str, expected: &[&str]) {
        self.child.stdin.as_mut().unwrap().write_all(keys.as_bytes()).unwrap();
        for text in expected {
            let mut seen = Vec::new();
            while !seen.ends_with(text.as_bytes()) {
                let next = self.bytes.recv_timeout(Duration::from_secs(60));
                seen.push(
                    next.unwrap_or_else(|_| panic!("no {text:?} in {:?}", String::from_utf8_lossy(&seen))),
                );
            }
        }
    }

    fn close(mut self) {
        self.types("\x04", &[]);
        assert!(self.child.wait().unwrap().success());
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        // After a failure the session would outlive the test.
        let _ = self.child.kill();
    }
}

#[test]
fn a_session_explains_names_and_shows_long_work() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.types("?Cancel\r", &["each term in lowest terms", "==>", "docs/functions.md", "In[1]:= "]);
    terminal.types("?Togehter\r", &["Did you mean Together?", "In[1]:= "]);
    terminal.types("Simplfy[x]\r", &["Did you mean Simplify?", "Out[1]= Simplfy[x]", "In[2]:= "]);
    terminal.types("\x1b[200~8\n\nDo[Do[1, {10^7}], {10^7}]\x1b[201~\r", &["mathilda: line 3, "]);
    terminal.types("\x03", &["cancelled", "In[3]:= "]);
    terminal.close();
}

#[test]
fn a_session_has_numbered_lines_completion_interruption_and_history() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.types("kept = 1/x + 1\r", &["Out[1]= 1 + 1/x", "In[2]:= "]);
    terminal.types("Togeth\t[\r%]\r", &["Out[2]= (1 + x)/x", "In[3]:= "]);
    terminal.types("1 + * 2\r", &["syntax error", "In[3]:= "]);
    // The first result shows that the line has been read, and so that Ctrl-C is a signal.
    terminal.types("\x1b[200~8\nDo[Do[1, {10^7}], {10^7}]\x1b[201~\r", &["Out[3]= 8"]);
    std::thread::sleep(Duration::from_millis(500));
    terminal.types("\x03", &["cancelled", "In[4]:= "]);
    terminal.types("kept + 2\r", &["Out[4]= 3 + 1/x", "In[5]:= "]);
    terminal.close();

    let mut terminal = Terminal::open(home.path());
    terminal.types("\x1b[A\r", &["Out[1]= 2 + kept", "In[2]:= "]);
    terminal.close();
}
