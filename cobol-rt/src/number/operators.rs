//! Macros that give a numeric type its operators.

/// `+`, `-`, `*`, `/` and `%` for a type whose value is a `Num`.
macro_rules! arithmetic_operators {
    ([$($generics:tt)*] $type:ty $(where $($bounds:tt)*)?) => {
        impl<R: $crate::Operand, $($generics)*> std::ops::Add<R> for $type $(where $($bounds)*)? {
            type Output = R::Value;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn add(self, other: R) -> R::Value {
                $crate::number::Value::plus(other.value(), $crate::Operand::value(self))
            }
        }

        impl<R: $crate::Operand, $($generics)*> std::ops::Sub<R> for $type $(where $($bounds)*)? {
            type Output = R::Value;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn sub(self, other: R) -> R::Value {
                $crate::number::Value::plus($crate::number::Value::negated(other.value()), $crate::Operand::value(self))
            }
        }

        impl<R: $crate::Operand, $($generics)*> std::ops::Mul<R> for $type $(where $($bounds)*)? {
            type Output = R::Value;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn mul(self, other: R) -> R::Value {
                $crate::number::Value::times(other.value(), $crate::Operand::value(self))
            }
        }

        impl<R: $crate::Operand, $($generics)*> std::ops::Div<R> for $type $(where $($bounds)*)? {
            type Output = <R::Value as $crate::number::Value>::WithQuotient;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn div(self, other: R) -> Self::Output {
                $crate::number::Value::dividing(other.value(), $crate::Operand::value(self))
            }
        }

        /// The REMAINDER of a DIVIDE into an integer. Storing one by zero is a size error.
        impl<R: $crate::Operand<Value = $crate::Num>, $($generics)*> std::ops::Rem<R> for $type $(where $($bounds)*)? {
            type Output = $crate::Quotient;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn rem(self, other: R) -> $crate::Quotient {
                $crate::Quotient::remainder($crate::Operand::value(self), other.value(), 0)
            }
        }

        $crate::number::operators::integer_on_the_left!([$($generics)*] $type $(where $($bounds)*)?);
    };
}

/// `+`, `-`, `*` and `/` for a type whose value is a `Wide`.
macro_rules! wide_operators {
    ([$($lifetime:lifetime)?] $type:ty) => {
        $crate::number::operators::wide_operators!(@one Add add sum [$($lifetime)?] $type);
        $crate::number::operators::wide_operators!(@one Sub sub difference [$($lifetime)?] $type);
        $crate::number::operators::wide_operators!(@one Mul mul product [$($lifetime)?] $type);
        $crate::number::operators::wide_operators!(@one Div div quotient [$($lifetime)?] $type);
        $crate::number::operators::integer_on_the_left!([$($lifetime)?] $type);
    };
    (@one $operator:ident $method:ident $work:ident [$($lifetime:lifetime)?] $type:ty) => {
        impl<$($lifetime,)? R: $crate::Operand> std::ops::$operator<R> for $type {
            type Output = $crate::Wide;

            fn $method(self, other: R) -> $crate::Wide {
                $crate::Operand::wide(self).$work(other.wide())
            }
        }
    };
}

/// Negation, and the four operators with an integer as their left operand.
macro_rules! integer_on_the_left {
    ([$($generics:tt)*] $type:ty $(where $($bounds:tt)*)?) => {
        impl<$($generics)*> std::ops::Neg for $type $(where $($bounds)*)? {
            type Output = <Self as $crate::Operand>::Value;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn neg(self) -> Self::Output {
                $crate::number::Value::negated($crate::Operand::value(self))
            }
        }

        $crate::number::operators::integer_on_the_left!(@one Add add [$($generics)*] $type $(where $($bounds)*)?);
        $crate::number::operators::integer_on_the_left!(@one Sub sub [$($generics)*] $type $(where $($bounds)*)?);
        $crate::number::operators::integer_on_the_left!(@one Mul mul [$($generics)*] $type $(where $($bounds)*)?);
        $crate::number::operators::integer_on_the_left!(@one Div div [$($generics)*] $type $(where $($bounds)*)?);
    };
    (@one $operator:ident $method:ident [$($generics:tt)*] $type:ty $(where $($bounds:tt)*)?) => {
        impl<$($generics)*> std::ops::$operator<$type> for i64 $(where $($bounds)*)? {
            type Output = <$crate::Num as std::ops::$operator<$type>>::Output;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn $method(self, other: $type) -> Self::Output {
                std::ops::$operator::$method($crate::Num::from(self), other)
            }
        }
    };
}

/// `==`, `<` and the rest against any operand.
macro_rules! numeric_comparisons {
    ([$($generics:tt)*] $type:ty $(where $($bounds:tt)*)?) => {
        impl<R: $crate::Operand + Clone, $($generics)*> PartialEq<R> for $type $(where $($bounds)*)? {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn eq(&self, other: &R) -> bool {
                $crate::Operand::compare(self.clone(), other.clone()).is_eq()
            }
        }

        impl<R: $crate::Operand + Clone, $($generics)*> PartialOrd<R> for $type $(where $($bounds)*)? {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn partial_cmp(&self, other: &R) -> Option<std::cmp::Ordering> {
                Some($crate::Operand::compare(self.clone(), other.clone()))
            }

            $crate::number::operators::numeric_comparisons!(@methods lt is_lt, le is_le, gt is_gt, ge is_ge);
        }
    };
    (@methods $($method:ident $test:ident),*) => {$(
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn $method(&self, other: &R) -> bool {
            $crate::Operand::compare(self.clone(), other.clone()).$test()
        }
    )*};
}

pub(crate) use {arithmetic_operators, integer_on_the_left, numeric_comparisons, wide_operators};
