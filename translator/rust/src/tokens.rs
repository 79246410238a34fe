//! Rust tokens as compact text, and [`quote!`], which puts them together.
//!
//! The macro reads like that of the `quote` crate. That crate's trees take an allocation for each
//! name and bracket, and another for each copy, which was a sixth of all translation time. Here the
//! fixed tokens between two `#` are one constant, and a copy is one `memcpy`.

use std::fmt::{self, Display, Write};
use std::ops::Deref;

pub use proc_macro2::Literal;

/// Each token is followed by a line feed, which even a literal holds only as an escape.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Tokens(String);

impl Tokens {
    /// No tokens, with room for a usual expression.
    pub fn with_room() -> Self {
        Self(String::with_capacity(80))
    }

    /// The one token for a number that the emitter has spelled.
    pub fn number(spelled: String) -> Self {
        Self(spelled + "\n")
    }

    /// For [`quote!`]: adds tokens that are in the stored form already.
    #[inline]
    pub fn push_fixed(&mut self, tokens: &'static str) {
        self.0.push_str(tokens);
    }

    #[inline]
    fn push(&mut self, token: &str) {
        self.0.push_str(token);
        self.0.push('\n');
    }

    pub fn append(&mut self, more: impl ToTokens) {
        more.add_to(self);
    }

    /// Adds `.name`.
    pub fn select(&mut self, name: &Ident) {
        self.push(".");
        self.push(name);
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Each token in turn. An opening or closing bracket is one.
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        let mut rest = &*self.0;
        // Tokens are too short to repay a call of `memchr`.
        std::iter::from_fn(move || {
            let length = rest.bytes().position(|byte| byte == b'\n')?;
            let token = &rest[..length];
            rest = &rest[length + 1..];
            Some(token)
        })
    }

    /// The tokens before the first `mark`.
    pub fn before(&self, mark: &str) -> Self {
        let kept = self.iter().take_while(|token| *token != mark);
        Self(self.0[..kept.map(|token| token.len() + 1).sum()].to_owned())
    }
}

impl<T: ToTokens> FromIterator<T> for Tokens {
    fn from_iter<I: IntoIterator<Item = T>>(parts: I) -> Self {
        let mut tokens = Self::default();
        parts.into_iter().for_each(|part| tokens.append(part));
        tokens
    }
}

/// An identifier.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Ident(Box<str>);

/// Whether a token is an identifier or a keyword.
pub fn is_word(token: &str) -> bool {
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
    token.bytes().all(is_allowed) && token.bytes().next().is_some_and(|it| !it.is_ascii_digit())
}

impl Ident {
    /// Users' words come here only through a [`Scope`](crate::names::Scope), which respells them.
    pub fn new(name: &str) -> Self {
        assert!(is_word(name), "`{name}` is not an identifier");
        Self(name.into())
    }
}

impl Deref for Ident {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl PartialEq<str> for Ident {
    fn eq(&self, other: &str) -> bool {
        *self.0 == *other
    }
}

impl Display for Ident {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// What `#name` can stand for in [`quote!`].
pub trait ToTokens {
    fn add_to(&self, tokens: &mut Tokens);
}

impl ToTokens for Tokens {
    fn add_to(&self, tokens: &mut Tokens) {
        tokens.0.push_str(&self.0);
    }
}

impl ToTokens for Ident {
    fn add_to(&self, tokens: &mut Tokens) {
        tokens.push(self);
    }
}

impl ToTokens for Literal {
    fn add_to(&self, tokens: &mut Tokens) {
        let _ = writeln!(tokens.0, "{self}");
    }
}

/// Text becomes a string literal, and never code.
impl ToTokens for str {
    fn add_to(&self, tokens: &mut Tokens) {
        Literal::string(self).add_to(tokens);
    }
}

impl ToTokens for String {
    fn add_to(&self, tokens: &mut Tokens) {
        self.as_str().add_to(tokens);
    }
}

impl ToTokens for bool {
    fn add_to(&self, tokens: &mut Tokens) {
        tokens.push(if *self { "true" } else { "false" });
    }
}

macro_rules! unsuffixed {
    ($($integer:ty),*) => {$(
        impl ToTokens for $integer {
            fn add_to(&self, tokens: &mut Tokens) {
                tokens.push(itoa::Buffer::new().format(*self));
            }
        }
    )*};
}
unsuffixed!(u8, u16, u32, usize);

impl<T: ToTokens + ?Sized> ToTokens for &T {
    fn add_to(&self, tokens: &mut Tokens) {
        (**self).add_to(tokens);
    }
}

impl<T: ToTokens> ToTokens for Option<T> {
    fn add_to(&self, tokens: &mut Tokens) {
        self.iter().for_each(|part| part.add_to(tokens));
    }
}

/// The tokens written, with a variable's in place of `#name`. `#(#names),*` is each element of
/// `names`, with that separator or another or none.
macro_rules! quote {
    () => { $crate::tokens::Tokens::default() };
    ($($token:tt)+) => {{
        let mut tokens = $crate::tokens::Tokens::with_room();
        $crate::tokens::add!(tokens [] $($token)+);
        tokens
    }};
}

/// Takes tokens one at a time, and gathers the fixed ones in the brackets.
macro_rules! add {
    ($out:ident []) => {};
    ($out:ident [$($fixed:expr),+]) => { $out.push_fixed(concat!($($fixed, "\n"),+)) };
    ($out:ident $fixed:tt # (# $parts:ident) * $($rest:tt)*) => {
        $crate::tokens::add!($out $fixed);
        $parts.into_iter().for_each(|part| $out.append(part));
        $crate::tokens::add!($out [] $($rest)*)
    };
    ($out:ident $fixed:tt # (# $parts:ident) $separator:tt * $($rest:tt)*) => {
        $crate::tokens::add!($out $fixed);
        for (place, part) in (0..).zip($parts) {
            if place > 0 {
                $crate::tokens::add!($out [] $separator);
            }
            $out.append(part);
        }
        $crate::tokens::add!($out [] $($rest)*)
    };
    ($out:ident $fixed:tt # ($($other:tt)*) $($rest:tt)*) => {
        compile_error!("only a lone `#name` can be repeated")
    };
    ($out:ident $fixed:tt # $part:ident $($rest:tt)*) => {
        $crate::tokens::add!($out $fixed);
        $out.append(&$part);
        $crate::tokens::add!($out [] $($rest)*)
    };
    ($out:ident [$($fixed:expr),*] ($($inner:tt)*) $($rest:tt)*) => {
        $crate::tokens::add!($out [$($fixed,)* "("] $($inner)* @ ")" $($rest)*)
    };
    ($out:ident [$($fixed:expr),*] [$($inner:tt)*] $($rest:tt)*) => {
        $crate::tokens::add!($out [$($fixed,)* "["] $($inner)* @ "]" $($rest)*)
    };
    ($out:ident [$($fixed:expr),*] {$($inner:tt)*} $($rest:tt)*) => {
        $crate::tokens::add!($out [$($fixed,)* "{"] $($inner)* @ "}" $($rest)*)
    };
    ($out:ident [$($fixed:expr),*] @ $closing:literal $($rest:tt)*) => {
        $crate::tokens::add!($out [$($fixed,)* $closing] $($rest)*)
    };
    ($out:ident [$($fixed:expr),*] $token:tt $($rest:tt)*) => {
        $crate::tokens::add!($out [$($fixed,)* stringify!($token)] $($rest)*)
    };
}

pub(crate) use {add, quote};

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn variables_and_lists_take_their_places() {
        let (name, sizes, none) = (Ident::new("a"), [1_u32, 20], None::<bool>);
        let inner = quote!([#(#sizes),*]);
        let tokens = quote!('x: { self.#name(#inner #none) >= #(#sizes)* });
        assert_eq!(
            Vec::from_iter(tokens.iter()).join(" "),
            "'x : { self . a ( [ 1 , 20 ] ) >= 1 20 }"
        );
    }

    #[test]
    fn any_text_is_one_token() {
        let (text, bytes) = ("\");\n}\r\\", Literal::byte_string(b"\n\""));
        let tokens = quote!(#text #bytes);
        assert_eq!(
            Vec::from_iter(tokens.iter()),
            [r#""\");\n}\r\\""#, r#"b"\n\"""#]
        );
    }
}
