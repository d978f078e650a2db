//! The stored form of an element, without its field.

use std::any::Any;
use std::fmt::Debug;
use std::sync::Arc;

use rug::Rational;

/// An element in its field's canonical form: equal elements are equal values.
#[derive(Clone, Debug)]
pub(crate) enum Value {
    /// An element of Q.
    Rational(Rational),
    /// An element that fits a word.
    Word(u64),
    /// A polynomial in a generator, from the constant term up, with no zero on top.
    Vector(Vec<Value>),
    /// A type of the field's own.
    Shared(Arc<dyn Payload>),
}

/// What [`Value::Shared`] can hold.
pub(crate) trait Payload: Any + Debug + Send + Sync {
    fn equals(&self, other: &dyn Any) -> bool;
}

impl<T: Any + Debug + Send + Sync + PartialEq> Payload for T {
    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }
}

// A field sees only the values that it made, since `Element` and `Polynomial` compare fields
// before every operation. So the accessors below cannot fail.
impl Value {
    pub(crate) fn shared<T: Payload>(payload: T) -> Self {
        Self::Shared(Arc::new(payload))
    }

    pub(crate) fn payload<T: Payload>(&self) -> &T {
        match self {
            Self::Shared(payload) => (&**payload as &dyn Any).downcast_ref(),
            _ => None,
        }
        .expect("a value of another field")
    }

    pub(crate) fn rational(&self) -> &Rational {
        match self {
            Self::Rational(rational) => rational,
            _ => unreachable!("a value of another field"),
        }
    }

    /// The coordinates of an element of a simple extension; any other is its own coordinate.
    pub(crate) fn coordinates(&self) -> &[Value] {
        match self {
            Self::Vector(coordinates) => coordinates,
            other => std::slice::from_ref(other),
        }
    }

    pub(crate) fn vector(&self) -> &[Value] {
        match self {
            Self::Vector(vector) => vector,
            _ => unreachable!("a value of another field"),
        }
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Rational(a), Self::Rational(b)) => a == b,
            (Self::Word(a), Self::Word(b)) => a == b,
            (Self::Vector(a), Self::Vector(b)) => a == b,
            (Self::Shared(a), Self::Shared(b)) => (**a).equals(&**b as &dyn Any),
            _ => false,
        }
    }
}

impl Eq for Value {}
