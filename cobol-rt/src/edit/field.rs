//! The field types that `picture!` names.

use zerocopy::{FromBytes, Immutable, IntoBytes};

use super::layout::Layout;
use super::{packing, template};
use crate::format::{Encoding, Format, Sign};
use crate::picture::Picture;
use crate::text::text_traits;
use crate::{Num, Numeric, Rounding, Scaled, SizeError, TextSource, Value};

/// The type of a field with an edited picture.
///
/// The options are `blank_when_zero`, `decimal_comma` and `currency = "W"`. A numeric-edited
/// field is [`Numeric`], and an alphanumeric-edited one has `set(text)`. Both compare and print
/// as text.
///
/// ```
/// use cobol_rt::prelude::*;
///
/// let mut amount = <picture!("$$,$$9.99CR")>::default();
/// amount.set_rounded(num!(-1234.565));
/// assert_eq!(amount, "$1,234.57CR");
/// assert_eq!(amount.de_edited(), num!(-1234.57));
///
/// type Price = picture!("££.££9,99", decimal_comma, currency = "£");
/// assert_eq!(Price::new(1500), b"\xA31.500,00");
///
/// assert_eq!(<picture!("XX/XX")>::new("1231"), "12/31");
/// ```
///
/// A picture that breaks the rules does not compile:
///
/// ```compile_fail
/// let amount: cobol_rt::picture!("99ZZ");
/// ```
#[macro_export]
macro_rules! picture {
    ($text:literal $(, $option:ident $(= $value:literal)?)* $(,)?) => {
        $crate::edit::Edited<
            { $crate::edit::packing::size($text, $crate::picture!(@options $($option $($value)?,)*)) },
            { $crate::edit::packing::is_numeric($text) },
            { $crate::edit::packing::head($text, $crate::picture!(@options $($option $($value)?,)*)) },
            { $crate::edit::packing::word($text, 1) },
            { $crate::edit::packing::word($text, 2) },
        >
    };
    (@options $($option:ident $($value:literal)?,)*) => {
        $crate::edit::packing::Clauses::NONE $(.$option($($value)?))*
    };
}

/// A field of `N` bytes with an edited picture, which the other parameters encode. Name it with
/// [`picture!`](crate::picture!).
#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(transparent)]
pub struct Edited<const N: usize, const NUMERIC: bool, const A: u128, const B: u128, const C: u128>(
    [u8; N],
);

impl<const N: usize, const NUMERIC: bool, const A: u128, const B: u128, const C: u128>
    Edited<N, NUMERIC, A, B, C>
{
    /// The field's picture.
    pub const PICTURE: Picture = packing::unpack([A, B, C]);
}

/// A numeric-edited picture, worked out once at compile time.
struct Plan<const N: usize> {
    template: [u8; N],
    layout: Layout,
    format: Format,
}

impl<const N: usize> Plan<N> {
    const fn new(picture: &Picture) -> Self {
        let mut template = [0; N];
        template::write(picture, &mut template);
        Self {
            template,
            layout: Layout::new(picture),
            format: Format {
                digits: picture.digits() as u8,
                scale: picture.scale() as i8,
                signed: picture.is_signed(),
                encoding: Encoding::Zoned(Sign::Trailing),
            },
        }
    }
}

impl<const N: usize, const A: u128, const B: u128, const C: u128> Edited<N, true, A, B, C> {
    const PLAN: &Plan<N> = &Plan::new(&Self::PICTURE);

    /// De-editing: the number that the field shows.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn de_edited(&self) -> Num {
        Num::new(Self::PLAN.layout.read(&self.0), Self::FORMAT.scale.into())
    }
}

impl<const N: usize, const A: u128, const B: u128, const C: u128> Numeric
    for Edited<N, true, A, B, C>
{
    const FORMAT: Format = Self::PLAN.format;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put(
        &mut self,
        value: impl Value,
        rounding: Rounding,
        checked: bool,
    ) -> Result<(), SizeError> {
        let Plan {
            template,
            layout,
            format,
        } = Self::PLAN;
        let value = value.at_scale(format.scale.into(), rounding);
        store(&mut self.0, template, layout, *format, value, checked)
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn store(
    field: &mut [u8],
    template: &[u8],
    layout: &Layout,
    format: Format,
    value: Scaled,
    checked: bool,
) -> Result<(), SizeError> {
    let units = format.fit(value, checked)?.units;
    field.copy_from_slice(template);
    layout.place(units, field);
    Ok(())
}

/// Zero, edited.
impl<const N: usize, const A: u128, const B: u128, const C: u128> Default
    for Edited<N, true, A, B, C>
{
    fn default() -> Self {
        let mut field = Self::PLAN.template;
        place_zero(&Self::PLAN.layout, &mut field);
        Self(field)
    }
}

#[inline(never)]
fn place_zero(layout: &Layout, field: &mut [u8]) {
    layout.place(0, field);
}

impl<const N: usize, const A: u128, const B: u128, const C: u128> Edited<N, false, A, B, C> {
    /// A field that holds `text`, as [`Self::set`] stores it.
    pub fn new(text: impl TextSource) -> Self {
        let mut field = Self([0; N]);
        field.set(text);
        field
    }

    /// MOVE: fills the positions around the inserted characters from the left, then with spaces.
    pub fn set<S: TextSource>(&mut self, text: S) {
        super::insert(&Self::PICTURE, text.bytes(), S::REPEATS, &mut self.0);
    }
}

/// Spaces, edited.
impl<const N: usize, const A: u128, const B: u128, const C: u128> Default
    for Edited<N, false, A, B, C>
{
    fn default() -> Self {
        Self::new("")
    }
}

impl<const N: usize, const NUMERIC: bool, const A: u128, const B: u128, const C: u128>
    crate::Comparand for Edited<N, NUMERIC, A, B, C>
{
    #[inline(always)]
    fn compared(&self) -> &[u8] {
        &self.0
    }
}

text_traits!(
    [const N: usize, const NUMERIC: bool, const A: u128, const B: u128, const C: u128,]
    Edited<N, NUMERIC, A, B, C>
);
