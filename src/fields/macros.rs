//! The macros that make a Rust type and its [`Field`](super::Field)s from one declaration.

/// Declares structs whose members are a scenario's fields.
///
/// ```text
/// fields! {
///     struct Thermal {
///         /// How much hotter a core gets when it is fully busy.
///         self_heating: f64 = number("selfHeatingK", "Own heating", 0.0, 1000.0).unit("K").or(40.0),
///         physics: Physics,
///     }
/// }
/// ```
///
/// A member becomes an [`Input`](super::Input) of its type, and its doc comment is the field's help. A member with no
/// declaration is another such struct, whose fields are flattened into this one.
macro_rules! fields {
    ($(
        $(#[$attribute:meta])*
        struct $name:ident {
            $($(#[doc = $help:literal])* $member:ident: $type:ty $(= $declaration:expr)?,)*
        }
    )+) => {$(
        $(#[$attribute])*
        #[derive(Debug)]
        pub(crate) struct $name {
            $($(#[doc = $help])* pub $member: $crate::fields::fields!(@type $type $(= $declaration)?),)*
        }

        impl $crate::fields::Fields for $name {
            const FIELDS: &'static [$crate::fields::Field] = {
                const PARTS: &[&[$crate::fields::Field]] =
                    &[$($crate::fields::fields!(@fields [$($help)*] $type $(= $declaration)?)),*];
                const COUNT: usize = $crate::fields::count_fields(PARTS);
                &$crate::fields::concat_fields::<COUNT>(PARTS)
            };

            #[allow(unused_variables, unused_mut, reason = "a struct may have no members")]
            fn take_from(object: &mut $crate::fields::CheckedObject) -> Self {
                let mut rest = <Self as $crate::fields::Fields>::FIELDS;
                Self { $($member: $crate::fields::fields!(@take object rest $type $(= $declaration)?),)* }
            }
        }

        impl $crate::fields::FromChecked for $name {
            fn from_checked(
                checked: $crate::fields::Checked,
                _: &$crate::fields::Field,
                path: &str,
            ) -> Result<Self, $crate::fields::Refused> {
                let mut object = $crate::fields::CheckedObject::new(checked, path)?;
                Ok(<Self as $crate::fields::Fields>::take_from(&mut object))
            }

            #[allow(unused_variables, reason = "a struct may have no members")]
            fn audit(&self, audit: &mut $crate::fields::Audit) {
                $(self.$member.audit(audit);)*
            }
        }
    )+};

    (@type $type:ty = $declaration:expr) => { $crate::fields::Input<$type> };
    (@type $type:ty) => { $type };

    (@fields [$($help:literal)*] $type:ty = $declaration:expr) => {{
        const DECLARATION: $crate::fields::Declaration<$type> = $declaration;
        &[DECLARATION.help(concat!($($help),*)).field]
    }};
    (@fields [$($help:literal)*] $type:ty) => { <$type as $crate::fields::Fields>::FIELDS };

    (@take $object:ident $rest:ident $type:ty = $declaration:expr) => {
        $object.take($crate::fields::next_fields(&mut $rest, 1))
    };
    (@take $object:ident $rest:ident $type:ty) => {{
        $crate::fields::next_fields(&mut $rest, <$type as $crate::fields::Fields>::FIELDS.len());
        <$type as $crate::fields::Fields>::take_from($object)
    }};
}

/// Declares enums whose variants are a field's choices, each with its value in JSON and its label.
macro_rules! choices {
    ($(
        $(#[$attribute:meta])*
        enum $name:ident {
            $($(#[$variant_attribute:meta])* $variant:ident = ($value:literal, $label:literal),)+
        }
    )+) => {$(
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum $name {
            $($(#[$variant_attribute])* $variant,)+
        }

        impl $name {
            pub const fn choice(self) -> $crate::fields::Choice {
                <Self as $crate::fields::Choices>::CHOICES[self as usize]
            }
        }

        impl $crate::fields::Choices for $name {
            const CHOICES: &'static [$crate::fields::Choice] = &[$($crate::fields::Choice::new($value, $label)),+];
        }

        impl $crate::fields::Declaration<$name> {
            #[allow(dead_code, reason = "a required choice has no default")]
            pub const fn or(self, default: $name) -> Self {
                $crate::fields::declared(self.field.or_text(default.choice().value))
            }
        }

        impl $crate::fields::FromChecked for $name {
            fn from_checked(
                checked: $crate::fields::Checked,
                _: &$crate::fields::Field,
                _: &str,
            ) -> Result<Self, $crate::fields::Refused> {
                match checked.as_text() {
                    $(Some($value) => Ok(Self::$variant),)+
                    _ => Err($crate::fields::Refused),
                }
            }
        }
    )+};
}

/// Declares an enum for an object whose `kind` decides its other fields. Each variant holds a struct of [`fields!`].
macro_rules! variants {
    (
        $(#[$attribute:meta])*
        enum $name:ident {
            $($variant:ident($fields:ty) = ($value:literal, $label:literal),)+
        }
    ) => {
        $(#[$attribute])*
        #[derive(Debug)]
        pub(crate) enum $name {
            $($variant($fields),)+
        }

        impl $crate::fields::Variants for $name {
            const VARIANTS: &'static [$crate::fields::Variant] = &[$($crate::fields::Variant {
                value: $value,
                label: $label,
                fields: <$fields as $crate::fields::Fields>::FIELDS,
            }),+];
        }

        impl $crate::fields::FromChecked for $name {
            fn from_checked(
                checked: $crate::fields::Checked,
                field: &'static $crate::fields::Field,
                path: &str,
            ) -> Result<Self, $crate::fields::Refused> {
                match checked.text("kind") {
                    $(Some($value) => <$fields>::from_checked(checked, field, path).map(Self::$variant),)+
                    _ => Err($crate::fields::Refused),
                }
            }

            fn audit(&self, audit: &mut $crate::fields::Audit) {
                match self {
                    $(Self::$variant(fields) => fields.audit(audit),)+
                }
            }
        }
    };
}

pub(crate) use {choices, fields, variants};
