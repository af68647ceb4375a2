//! Refuses JSON that `serde_json` would read, but that a person might read otherwise.

use serde::Serialize;
use serde::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde_json::ser::Formatter;
use std::collections::HashSet;
use std::{fmt, io};

/// Succeeds if `json` is JSON in which no object, at any depth, repeats a key: readers differ on
/// which value counts. Keys are compared once their escapes are read. Floating-point numbers, which
/// no format here has, are refused too.
pub(crate) fn require_unique_keys(json: &str) -> serde_json::Result<()> {
    serde_json::from_str::<JsonCounts>(json).map(drop)
}

/// The same, and `json` must have the shape in which `value`, which was read from it, is written.
///
/// `serde` also takes `{"word": null}` for a word, and a list of the values for an object. So there
/// must be no null, and then each such list leaves an object too few.
pub(super) fn require_written_shape(json: &str, value: &impl Serialize) -> serde_json::Result<()> {
    let JsonCounts { objects, has_null } = serde_json::from_str(json)?;
    let mut written = 0;
    value.serialize(&mut serde_json::Serializer::with_formatter(
        io::sink(),
        ObjectCounter(&mut written),
    ))?;
    match (has_null, objects == written) {
        (true, _) => Err(Error::custom("a certificate has no null")),
        (_, false) => Err(Error::custom(
            "a list stands where a certificate has an object with named fields",
        )),
        _ => Ok(()),
    }
}

struct ObjectCounter<'a>(&'a mut usize);

impl Formatter for ObjectCounter<'_> {
    fn begin_object<W: ?Sized + io::Write>(&mut self, _: &mut W) -> io::Result<()> {
        *self.0 += 1;
        Ok(())
    }
}

/// What is counted in a JSON value without a repeated key.
#[derive(Default)]
struct JsonCounts {
    objects: usize,
    has_null: bool,
}

impl JsonCounts {
    fn add(&mut self, part: Self) {
        self.objects += part.objects;
        self.has_null |= part.has_null;
    }
}

impl<'de> Deserialize<'de> for JsonCounts {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self::default())
    }
}

impl<'de> Visitor<'de> for JsonCounts {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an integer, or a decimal in quotes")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut object: A) -> Result<Self, A::Error> {
        self.objects += 1;
        let mut keys = HashSet::new();
        while let Some(key) = object.next_key::<String>()? {
            if let Some(key) = keys.replace(key) {
                return Err(A::Error::custom(format!(
                    "duplicate field `{key:.100}`: a key may be given only once"
                )));
            }
            self.add(object.next_value()?);
        }
        Ok(self)
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut list: A) -> Result<Self, A::Error> {
        while let Some(item) = list.next_element()? {
            self.add(item);
        }
        Ok(self)
    }

    fn visit_str<E>(self, _: &str) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_u64<E>(self, _: u64) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_i64<E>(self, _: i64) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_bool<E>(self, _: bool) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_unit<E>(self) -> Result<Self, E> {
        Ok(Self {
            has_null: true,
            ..self
        })
    }
}
