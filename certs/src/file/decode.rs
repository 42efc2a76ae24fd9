//! Reads the payload: bincode's standard encoding, as far as `spec/format.md` uses it.
//! bincode's own decoder allocates whatever length a file claims, so it is used only to write.

use serde::de::value::{Error, U32Deserializer};
use serde::de::{self, DeserializeOwned, DeserializeSeed, Error as _, Visitor};

/// Decodes a value that must take up all the bytes.
pub(super) fn decode<T: DeserializeOwned>(payload: &[u8]) -> Result<T, String> {
    let mut decoder = Decoder {
        rest: payload,
        promised: 0,
    };
    let value = T::deserialize(&mut decoder).and_then(|value| match decoder.rest {
        [] => Ok(value),
        _ => Err(Error::custom("bytes follow the content")),
    });
    value.map_err(|error| {
        format!(
            "{error}, at byte {} of the payload",
            payload.len() - decoder.rest.len()
        )
    })
}

struct Decoder<'de> {
    rest: &'de [u8],
    /// The items that open lists have announced and not begun. Each will need at least a byte,
    /// so all lengths together, at every level of nesting, are held to the size of the file.
    promised: usize,
}

#[cold]
fn fail<T>(cause: &str) -> Result<T, Error> {
    Err(Error::custom(cause))
}

impl Decoder<'_> {
    #[inline]
    fn bytes<const N: usize>(&mut self) -> Result<[u8; N], Error> {
        let Some((bytes, rest)) = self.rest.split_first_chunk() else {
            return fail("the content ends too early");
        };
        self.rest = rest;
        Ok(*bytes)
    }

    /// Only the shortest form is read, so a value has exactly one encoding.
    #[inline]
    fn number(&mut self) -> Result<u64, Error> {
        let (number, least) = match self.bytes()? {
            [small @ ..=250] => return Ok(small.into()),
            [251] => (u16::from_le_bytes(self.bytes()?).into(), 251),
            [252] => (u32::from_le_bytes(self.bytes()?).into(), 1 << 16),
            [253] => (u64::from_le_bytes(self.bytes()?), 1 << 32),
            _ => return fail("a number has an unknown form"),
        };
        if number < least {
            fail("a number is not in its shortest form")
        } else {
            Ok(number)
        }
    }

    #[inline]
    fn word(&mut self) -> Result<u32, Error> {
        u32::try_from(self.number()?).or_else(|_| fail("a number does not fit in 32 bits"))
    }

    fn length(&mut self) -> Result<usize, Error> {
        match usize::try_from(self.number()?) {
            Ok(length) if length <= self.rest.len().saturating_sub(self.promised) => Ok(length),
            _ => fail("a length is greater than the rest of the file allows"),
        }
    }

    fn flag(&mut self) -> Result<bool, Error> {
        match self.bytes()? {
            [0] => Ok(false),
            [1] => Ok(true),
            _ => fail("a flag is neither 0 nor 1"),
        }
    }
}

impl<'de> de::Deserializer<'de> for &mut Decoder<'de> {
    type Error = Error;

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_bool(self.flag()?)
    }

    fn deserialize_u8<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_u8(u8::from_le_bytes(self.bytes()?))
    }

    fn deserialize_u32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_u32(self.word()?)
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let length = self.length()?;
        let (text, rest) = self.rest.split_at(length);
        let text = str::from_utf8(text).or_else(|_| fail("a text is not UTF-8"))?;
        self.rest = rest;
        visitor.visit_str(text)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.flag()? {
            visitor.visit_some(self)
        } else {
            visitor.visit_none()
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let length = self.length()?;
        self.deserialize_tuple(length, visitor)
    }

    fn deserialize_tuple<V: Visitor<'de>>(
        self,
        left: usize,
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.promised += left;
        visitor.visit_seq(Items {
            decoder: self,
            left,
        })
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.deserialize_tuple(fields.len(), visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_enum(self)
    }

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Error> {
        fail("the format has no such type")
    }

    serde::forward_to_deserialize_any! {
        i8 i16 i32 i64 u16 u64 f32 f64 char str bytes byte_buf unit unit_struct tuple_struct map
        identifier ignored_any
    }

    fn is_human_readable(&self) -> bool {
        false
    }
}

/// The items of a list, or the fields of a record.
struct Items<'a, 'de> {
    decoder: &'a mut Decoder<'de>,
    left: usize,
}

impl<'de> de::SeqAccess<'de> for Items<'_, 'de> {
    type Error = Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Error> {
        if self.left == 0 {
            return Ok(None);
        }
        self.left -= 1;
        self.decoder.promised -= 1;
        seed.deserialize(&mut *self.decoder).map(Some)
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.left)
    }
}

impl<'de> de::EnumAccess<'de> for &mut Decoder<'de> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self), Error> {
        Ok((seed.deserialize(U32Deserializer::new(self.word()?))?, self))
    }
}

impl<'de> de::VariantAccess<'de> for &mut Decoder<'de> {
    type Error = Error;

    fn unit_variant(self) -> Result<(), Error> {
        Ok(())
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Error> {
        seed.deserialize(self)
    }

    fn tuple_variant<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value, Error> {
        de::Deserializer::deserialize_tuple(self, length, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.tuple_variant(fields.len(), visitor)
    }
}
