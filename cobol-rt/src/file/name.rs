//! What the environment says about files: their paths, by `DD_name` and `COB_FILE_PATH`, and sizes.

use std::path::PathBuf;

use crate::System;

/// Looks up an environment variable.
type Environment<'a> = &'a dyn Fn(&[u8]) -> Option<Vec<u8>>;

/// The path that `name` stands for; `None` if it is blank.
pub fn resolve(name: &[u8], system: &System) -> Option<PathBuf> {
    resolve_in(name, &|name| system.env(str::from_utf8(name).ok()?))
}

fn resolve_in(name: &[u8], environment: Environment<'_>) -> Option<PathBuf> {
    let name = name.split(|&byte| byte == 0).next()?.trim_ascii_end();
    if name.is_empty() {
        return None;
    }
    let whole = !name.contains(&b'/');
    let mut parts = Vec::new();
    for (place, part) in name.split(|&byte| byte == b'/').enumerate() {
        match part.strip_prefix(b"$") {
            Some(variable) => {
                parts.extend(mapped(variable, environment).or_else(|| whole.then(|| part.to_vec())))
            }
            None if place == 0 => {
                parts.push(mapped(part, environment).unwrap_or_else(|| part.to_vec()))
            }
            None => parts.push(part.to_vec()),
        }
    }
    let path = to_path(parts.join(&b'/'));
    Some(match environment(b"COB_FILE_PATH") {
        Some(folder) => to_path(folder).join(path),
        None => path,
    })
}

fn mapped(name: &[u8], environment: Environment<'_>) -> Option<Vec<u8>> {
    if name
        .first()
        .is_none_or(|&first| first == b'.' || first == b'-')
        || name.contains(&b'=')
    {
        return None;
    }
    let without_periods: Vec<u8> = name
        .iter()
        .map(|&byte| if byte == b'.' { b'_' } else { byte })
        .collect();
    let lookup = |prefix: &[u8], name: &[u8]| {
        environment(&[prefix, name].concat()).filter(|value| !value.is_empty())
    };
    // A shell cannot set a variable whose name holds a hyphen, so DD_ names may use underscores.
    let plain: Vec<u8> = name
        .iter()
        .map(|&byte| {
            if byte.is_ascii_alphanumeric() {
                byte
            } else {
                b'_'
            }
        })
        .collect();
    [&b"DD_"[..], b"dd_", b""]
        .into_iter()
        .find_map(|prefix| lookup(prefix, &without_periods))
        .or_else(|| lookup(b"DD_", &plain))
}

/// An environment variable that gives a number of bytes, perhaps with `K`, `M` or `G` after it.
pub(crate) fn size_setting(system: &System, variable: &str) -> Option<usize> {
    let text = str::from_utf8(&system.env(variable)?)
        .ok()?
        .trim()
        .to_ascii_uppercase();
    let suffixed = [('K', 10), ('M', 20), ('G', 30)]
        .into_iter()
        .find_map(|(unit, shift)| Some((text.strip_suffix(unit)?, shift)));
    let (digits, shift) = suffixed.unwrap_or((&text, 0));
    digits.trim().parse::<usize>().ok()?.checked_mul(1 << shift)
}

#[cfg(unix)]
pub(crate) fn to_path(bytes: Vec<u8>) -> PathBuf {
    <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into()
}

#[cfg(not(unix))]
pub(crate) fn to_path(bytes: Vec<u8>) -> PathBuf {
    String::from_utf8_lossy(&bytes).into_owned().into()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn path(name: &str, variables: &[(&str, &str)]) -> Option<String> {
        let environment = |wanted: &[u8]| {
            variables
                .iter()
                .find(|(name, _)| name.as_bytes() == wanted)
                .map(|(_, value)| value.as_bytes().to_vec())
        };
        resolve_in(name.as_bytes(), &environment).map(|path| path.display().to_string())
    }

    #[test]
    fn names_map_through_the_environment() {
        let variables = [
            ("DD_A", "one"),
            ("A", "hidden"),
            ("dd_B_x", "two"),
            ("D", "dir"),
            ("DD_E_F", "three"),
        ];
        for (name, expected) in [
            ("A  ", "one"),
            ("B.x", "two"),
            ("$D", "dir"),
            ("D/f", "dir/f"),
            ("sub/$A", "sub/one"),
            ("sub/A", "sub/A"),
            ("$UNSET", "$UNSET"),
            ("$UNSET/f", "f"),
            ("/A", "/A"),
            ("E-F", "three"),
            ("plain\0rest", "plain"),
        ] {
            assert_eq!(path(name, &variables).as_deref(), Some(expected));
        }
        assert_eq!(path("   ", &variables), None);
    }

    #[test]
    fn relative_paths_lie_under_the_file_path() {
        let variables = [("COB_FILE_PATH", "data"), ("DD_A", "one"), ("DD_B", "/two")];
        assert_eq!(path("A", &variables).as_deref(), Some("data/one"));
        assert_eq!(path("B", &variables).as_deref(), Some("/two"));
    }
}
