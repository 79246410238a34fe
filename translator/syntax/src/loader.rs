//! How the caller supplies copybooks.

/// A COPY statement's request.
#[derive(Clone, Copy, Debug)]
pub struct CopyRequest<'a> {
    /// The text-name, in the case it was written, without quotes.
    pub name: &'a str,
    /// The name after OF or IN.
    pub library: Option<&'a str>,
    /// The name of the source or copybook that holds the statement.
    pub from: &'a str,
}

/// A copybook that was found.
#[derive(Clone, Debug)]
pub struct Copybook {
    /// Its path, for messages. The same file must always get the same name.
    pub name: String,
    /// Its contents, not decoded.
    pub bytes: Vec<u8>,
}

/// A copybook that was not found.
#[derive(Clone, Debug, Default)]
pub struct NotFound {
    /// The places tried, each with the reason if that was not plain absence.
    pub tried: Vec<String>,
}

/// Finds copybooks: the search path, extensions and letter case are its business.
pub trait Loader {
    /// Returns the copybook that `request` names.
    fn load(&mut self, request: CopyRequest<'_>) -> Result<Copybook, NotFound>;
}

/// A loader that finds nothing.
#[derive(Clone, Copy, Debug)]
pub struct NoCopybooks;

impl Loader for NoCopybooks {
    fn load(&mut self, _: CopyRequest<'_>) -> Result<Copybook, NotFound> {
        Err(NotFound::default())
    }
}

/// Copybooks in memory, as pairs of name and text.
impl<const N: usize> Loader for [(&str, &str); N] {
    fn load(&mut self, request: CopyRequest<'_>) -> Result<Copybook, NotFound> {
        let found = self
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(request.name));
        let (name, text) = found.ok_or_else(|| NotFound {
            tried: vec![request.name.to_owned()],
        })?;
        Ok(Copybook {
            name: (*name).to_owned(),
            bytes: text.as_bytes().to_vec(),
        })
    }
}
