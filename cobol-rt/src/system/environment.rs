//! Arguments, environment variables and switches. Changes stay within the run unit.

use std::collections::BTreeMap;

use super::{Show, System};
use crate::text::{Chars, TextBuf, TextSource};

pub(super) struct Environment {
    /// The program's own name comes first.
    arguments: Vec<Vec<u8>>,
    next_argument: usize,
    command_line: Option<Vec<u8>>,
    changed: BTreeMap<String, Vec<u8>>,
    /// The variable last named by DISPLAY UPON ENVIRONMENT-NAME.
    current: String,
}

impl Environment {
    pub(super) fn new(arguments: Vec<Vec<u8>>) -> Self {
        Self {
            arguments,
            next_argument: 1,
            command_line: None,
            changed: BTreeMap::new(),
            current: String::new(),
        }
    }
}

fn name_of(text: &[u8]) -> String {
    String::from_utf8_lossy(text.trim_ascii()).into_owned()
}

impl System {
    /// Replaces the arguments, which do not include the program's own name.
    pub fn set_arguments<A: Into<Vec<u8>>>(&self, arguments: impl IntoIterator<Item = A>) {
        self.0
            .environment
            .borrow_mut()
            .arguments
            .splice(1.., arguments.into_iter().map(Into::into));
    }

    /// ACCEPT FROM COMMAND-LINE: the arguments with spaces between them.
    pub fn command_line(&self) -> TextBuf {
        let environment = self.0.environment.borrow();
        let joined = || {
            environment
                .arguments
                .get(1..)
                .unwrap_or_default()
                .join(&b' ')
        };
        environment
            .command_line
            .clone()
            .unwrap_or_else(joined)
            .as_slice()
            .into()
    }

    /// DISPLAY UPON COMMAND-LINE.
    pub fn set_command_line(&self, text: impl Show) {
        self.0.environment.borrow_mut().command_line = Some(self.shown(&text));
    }

    /// ACCEPT FROM ARGUMENT-NUMBER.
    pub fn argument_count(&self) -> i64 {
        (self.0.environment.borrow().arguments.len() as i64 - 1).max(0)
    }

    /// DISPLAY UPON ARGUMENT-NUMBER: chooses what [`Self::next_argument`] gives.
    pub fn select_argument(&self, number: impl Show) {
        if let Ok(number) = name_of(&self.shown(&number)).parse() {
            self.0.environment.borrow_mut().next_argument = number;
        }
    }

    /// ACCEPT FROM ARGUMENT-VALUE.
    pub fn next_argument(&self) -> Option<TextBuf> {
        let mut environment = self.0.environment.borrow_mut();
        let argument = environment
            .arguments
            .get(environment.next_argument)?
            .as_slice()
            .into();
        environment.next_argument += 1;
        Some(argument)
    }

    pub(crate) fn env(&self, name: &str) -> Option<Vec<u8>> {
        if let Some(value) = self.0.environment.borrow().changed.get(name) {
            return Some(value.clone());
        }
        std::env::var_os(name).map(|value| value.into_encoded_bytes())
    }

    /// The variables that the run unit has set, for a process that it starts.
    pub(crate) fn changed_variables(&self) -> BTreeMap<String, Vec<u8>> {
        self.0.environment.borrow().changed.clone()
    }

    /// ACCEPT FROM ENVIRONMENT.
    pub fn variable(&self, name: impl TextSource) -> Option<TextBuf> {
        self.env(&name_of(name.bytes()))
            .map(|value| value.as_slice().into())
    }

    /// SET ENVIRONMENT. Trailing spaces are dropped.
    pub fn set_variable(&self, name: impl TextSource, value: impl TextSource) {
        let value = Chars::new(value.bytes()).trimmed().to_vec();
        self.0
            .environment
            .borrow_mut()
            .changed
            .insert(name_of(name.bytes()), value);
    }

    /// DISPLAY UPON ENVIRONMENT-NAME.
    pub fn select_variable(&self, name: impl Show) {
        self.0.environment.borrow_mut().current = name_of(&self.shown(&name));
    }

    /// ACCEPT FROM ENVIRONMENT-VALUE.
    pub fn selected_variable(&self) -> Option<TextBuf> {
        let name = self.0.environment.borrow().current.clone();
        self.variable(name.as_str())
    }

    /// DISPLAY UPON ENVIRONMENT-VALUE.
    pub fn set_selected_variable(&self, value: impl Show) {
        let name = self.0.environment.borrow().current.clone();
        self.set_variable(name.as_str(), self.shown(&value).as_slice());
    }

    /// ACCEPT FROM USER NAME.
    pub fn user_name(&self) -> TextBuf {
        ["USER", "LOGNAME", "USERNAME"]
            .into_iter()
            .find_map(|name| self.variable(name))
            .unwrap_or_default()
    }

    /// ACCEPT FROM LINES: the terminal's height, by `LINES` or else 24.
    pub fn screen_lines(&self) -> i64 {
        #[cfg(feature = "screen")]
        if let Some((lines, _)) = self.terminal_size() {
            return lines as i64;
        }
        self.env("LINES")
            .and_then(|value| name_of(&value).parse().ok())
            .unwrap_or(24)
    }

    /// ACCEPT FROM COLUMNS: the terminal's width, by `COLUMNS` or else 80.
    pub fn screen_columns(&self) -> i64 {
        #[cfg(feature = "screen")]
        if let Some((_, columns)) = self.terminal_size() {
            return columns as i64;
        }
        self.env("COLUMNS")
            .and_then(|value| name_of(&value).parse().ok())
            .unwrap_or(80)
    }

    fn is_on(&self, name: &str) -> bool {
        self.env(name).is_some_and(|value| {
            matches!(
                &value.to_ascii_uppercase()[..],
                b"1" | b"ON" | b"Y" | b"YES" | b"TRUE"
            )
        })
    }

    /// Whether `SWITCH-number` is on. It starts as `COB_SWITCH_number` says.
    pub fn switch(&self, number: u8) -> bool {
        self.is_on(&format!("COB_SWITCH_{number}"))
    }

    /// SET TO ON, or OFF.
    pub fn set_switch(&self, number: u8, on: bool) {
        self.set_variable(
            format!("COB_SWITCH_{number}").as_str(),
            if on { "ON" } else { "OFF" },
        );
    }

    /// Whether `COB_SET_DEBUG` turns the USE FOR DEBUGGING procedures on.
    pub fn debugging(&self) -> bool {
        self.is_on("COB_SET_DEBUG")
    }
}
