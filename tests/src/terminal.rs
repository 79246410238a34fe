//! A program in a pseudo-terminal: keys go in, and the screen can be read.

use std::io::{Read, Write};
use std::process::Child;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use pty_process::blocking::{Command, Pty, open};

/// How long a program may be silent before the test gives up on it.
const PATIENCE: Duration = Duration::from_secs(60);

/// A shell command running on a terminal of 24 lines by 80 columns.
pub struct Terminal {
    pty: Arc<Pty>,
    child: Child,
    output: Receiver<Vec<u8>>,
    parser: vt100::Parser,
}

impl Terminal {
    /// Runs `script` in the folder and the environment of `template`.
    pub fn start(template: &std::process::Command, script: &str) -> Self {
        let (pty, other_end) = open().unwrap();
        pty.resize(pty_process::Size::new(24, 80)).unwrap();
        let variables = template
            .get_envs()
            .filter_map(|(name, value)| Some((name, value?)));
        let child = Command::new("sh")
            .args(["-c", script])
            .current_dir(template.get_current_dir().unwrap())
            .envs(variables)
            .env_remove("NO_COLOR")
            .spawn(other_end)
            .unwrap();
        let (pty, (sender, output)) = (Arc::new(pty), channel());
        let reader = Arc::clone(&pty);
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = (&*reader).read(&mut buffer) {
                let _ = sender.send(buffer[..count].to_vec());
            }
        });
        Self {
            pty,
            child,
            output,
            parser: vt100::Parser::new(24, 80, 0),
        }
    }

    pub fn press(&mut self, keys: &str) {
        (&*self.pty).write_all(keys.as_bytes()).unwrap();
    }

    /// Waits until the screen passes `test`.
    #[track_caller]
    pub fn wait_until(&mut self, test: impl Fn(&vt100::Screen) -> bool) -> &vt100::Screen {
        while !test(self.parser.screen()) {
            match self.output.recv_timeout(PATIENCE) {
                Ok(bytes) => self.parser.process(&bytes),
                Err(_) => panic!("the screen stayed as:\n{}", self.parser.screen().contents()),
            }
        }
        self.parser.screen()
    }

    /// Waits until the screen shows `text`.
    #[track_caller]
    pub fn wait_for(&mut self, text: &str) -> &vt100::Screen {
        self.wait_until(|screen| screen.contents().contains(text))
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
