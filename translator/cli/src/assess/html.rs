//! The assessment as one page, with no scripts and nothing to fetch.

use std::fmt::{self, Display, Write};

use super::report::Source;
use super::{Report, call_graph};
use crate::command::counted;

/// How many diagnostics of one source are listed.
const MESSAGES: usize = 100;

/// Shows a value as text, whatever markup it holds.
pub(super) struct Escaped<T>(pub T);

impl<T: Display> Display for Escaped<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.to_string().chars().try_for_each(|c| match c {
            '<' | '>' | '&' | '"' | '\'' => write!(f, "&#{};", u32::from(c)),
            _ if c.is_control() => f.write_char('\u{fffd}'),
            _ => f.write_char(c),
        })
    }
}

pub fn render(report: &Report) -> String {
    let mut page = String::new();
    let _ = write_page(report, &mut page);
    page
}

fn write_page(report: &Report, page: &mut String) -> fmt::Result {
    writeln!(
        page,
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>COBOL migration report</title>\n<style>\n{}</style>\n</head>\n<body>\n\
         <h1>COBOL migration report</h1>\n<p>{}</p>\n<meter max=\"{}\" value=\"{}\"></meter>",
        include_str!("report.css"),
        report.headline(),
        report.summary.sources,
        report.summary.translatable,
    )?;
    if !report.blockers.is_empty() {
        page.push_str(
            "<h2>Blockers</h2>\n<table>\n<tr><th class=\"n\">Sources stopped</th>\
             <th class=\"n\">By this alone</th><th>Cause</th></tr>\n",
        );
        for blocker in &report.blockers {
            writeln!(
                page,
                "<tr><td class=\"n\">{}</td><td class=\"n\">{}</td>\
                 <td><details><summary>{}</summary>{}</details></td></tr>",
                blocker.sources.len(),
                blocker.only_cause_in,
                Escaped(&blocker.cause),
                Escaped(blocker.sources.join(", ")),
            )?;
        }
        page.push_str("</table>\n");
    }
    page.push_str("<h2>Call graph</h2>\n");
    call_graph::draw(report, page)?;
    page.push_str(
        "<h2>Sources</h2>\n<table>\n<tr><th>Status</th><th>Source</th><th>Programs</th>\
         <th class=\"n\">Lines</th><th class=\"n\">Statements</th><th>Findings</th></tr>\n",
    );
    for (place, source) in report.sources.iter().enumerate() {
        write_source(place, source, page)?;
    }
    page.write_str("</table>\n</body>\n</html>\n")
}

fn write_source(place: usize, source: &Source, page: &mut String) -> fmt::Result {
    let status = if source.translatable { "ok" } else { "blocked" };
    write!(
        page,
        "<tr id=\"source-{place}\"><td class=\"{status}\">{status}</td><td>{}</td><td>{}</td>\
         <td class=\"n\">{}</td><td class=\"n\">{}</td><td>",
        Escaped(source.path.display()),
        Escaped(source.names()),
        source.lines,
        source.statements(),
    )?;
    for finding in source.findings() {
        write!(page, "<div>{}</div>", Escaped(finding))?;
    }
    for severity in ["error", "warning"] {
        let messages = source
            .diagnostics
            .iter()
            .filter(|it| it.severity == severity);
        let count = messages.clone().count();
        if count > 0 {
            let open = if severity == "error" && count <= 3 {
                " open"
            } else {
                ""
            };
            write!(
                page,
                "<details{open}><summary>{}</summary>",
                counted(count, severity)
            )?;
            for message in messages.take(MESSAGES) {
                write!(page, "<div><code>{}</code></div>", Escaped(message.line()))?;
            }
            page.push_str(if count > MESSAGES {
                "…</details>"
            } else {
                "</details>"
            });
        }
    }
    page.write_str("</td></tr>\n")
}
