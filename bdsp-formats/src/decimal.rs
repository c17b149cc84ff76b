//! IEEE 754 decimal128 with a binary integer significand, to and from text.

use std::fmt;
use std::str::FromStr;

const DIGITS: usize = 34;
const MIN_EXPONENT: i64 = -6176;
const MAX_EXPONENT: i64 = 6111;
const SIGNIFICAND_BITS: u32 = 113;
const PAYLOAD_BITS: u32 = 110;

const SIGN: u128 = 1 << 127;
/// Marks a significand of 2^113 or more, and moves the exponent two bits down.
const LARGE: u128 = 0x60 << 120;
const INFINITY: u128 = 0x78 << 120;
const NAN: u128 = 0x7c << 120;
const SIGNALING_NAN: u128 = 0x7e << 120;

/// An IEEE 754 decimal128 number: up to 34 digits, times a power of ten.
///
/// It carries a number and does no arithmetic. Trailing zeros are part of the value, and equality
/// compares bits, so `1.5` and `1.50` differ. Parsing never rounds.
///
/// ```
/// use bdsp_formats::Decimal;
///
/// let price: Decimal = "19.90".parse()?;
/// assert_eq!(price.to_string(), "19.90");
/// assert!("1e-7000".parse::<Decimal>().is_err());
/// # Ok::<(), bdsp_formats::ParseDecimalError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Decimal(u128);

/// Why a text is not a [`Decimal`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseDecimalError {
    /// The text is not a number.
    Syntax,
    /// The number would have to be rounded to 34 digits.
    TooPrecise,
    /// The number is too large, or too close to zero.
    OutOfRange,
}

impl Decimal {
    /// The number with these bits, in the binary integer significand encoding.
    pub const fn from_bits(bits: u128) -> Self {
        Self(bits)
    }

    /// The number's bits, in the binary integer significand encoding.
    pub const fn to_bits(self) -> u128 {
        self.0
    }

    fn has(self, pattern: u128) -> bool {
        self.0 & pattern == pattern
    }

    /// The low `bits` bits. The standard reads a field of more than `digits` digits as zero.
    fn field(self, bits: u32, digits: usize) -> u128 {
        let field = self.0 & ((1 << bits) - 1);
        if field < 10u128.pow(digits as u32) {
            field
        } else {
            0
        }
    }

    fn significand_and_exponent(self) -> (u128, i64) {
        let exponent_at = |shift: u32| ((self.0 >> shift) & 0x3fff) as i64 + MIN_EXPONENT;
        if self.has(LARGE) {
            (0, exponent_at(SIGNIFICAND_BITS - 2))
        } else {
            (
                self.field(SIGNIFICAND_BITS, DIGITS),
                exponent_at(SIGNIFICAND_BITS),
            )
        }
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let magnitude = if self.has(NAN) {
            let name = if self.has(SIGNALING_NAN) {
                "sNaN"
            } else {
                "NaN"
            };
            match self.field(PAYLOAD_BITS, DIGITS - 1) {
                0 => name.to_owned(),
                payload => format!("{name}{payload}"),
            }
        } else if self.has(INFINITY) {
            "Infinity".to_owned()
        } else {
            let (significand, exponent) = self.significand_and_exponent();
            finite_text(significand, exponent)
        };
        f.pad_integral(!self.has(SIGN), "", &magnitude)
    }
}

impl fmt::Debug for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Decimal({self})")
    }
}

/// Plain notation where it is short and shows the exponent, else scientific.
fn finite_text(significand: u128, exponent: i64) -> String {
    let mut text = significand.to_string();
    let leading_power = exponent + text.len() as i64 - 1;
    if exponent > 0 || leading_power < -6 {
        if text.len() > 1 {
            text.insert(1, '.');
        }
        return format!("{text}E{leading_power:+}");
    }
    let places = exponent.unsigned_abs() as usize;
    if places > 0 {
        text = format!("{text:0>width$}", width = places + 1);
        text.insert(text.len() - places, '.');
    }
    text
}

impl FromStr for Decimal {
    type Err = ParseDecimalError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let sign = if text.starts_with('-') { SIGN } else { 0 };
        let text = without_sign(text).to_ascii_lowercase();
        let magnitude = if text == "inf" || text == "infinity" {
            INFINITY
        } else if let Some(payload) = text.strip_prefix("nan") {
            NAN | parse_payload(payload)?
        } else if let Some(payload) = text.strip_prefix("snan") {
            SIGNALING_NAN | parse_payload(payload)?
        } else {
            parse_finite(&text)?
        };
        Ok(Self(sign | magnitude))
    }
}

fn parse_payload(digits: &str) -> Result<u128, ParseDecimalError> {
    if !all_digits(digits) || digits.len() >= DIGITS {
        return Err(ParseDecimalError::Syntax);
    }
    Ok(number(digits))
}

fn parse_finite(text: &str) -> Result<u128, ParseDecimalError> {
    let (mantissa, power) = text.split_once('e').unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, fraction].concat();
    if [&digits, without_sign(power)]
        .iter()
        .any(|part| part.is_empty() || !all_digits(part))
    {
        return Err(ParseDecimalError::Syntax);
    }
    let saturated = if power.starts_with('-') {
        i64::MIN
    } else {
        i64::MAX
    };
    let written = i128::from(power.parse().unwrap_or(saturated)) - fraction.len() as i128;

    // Trailing zeros can move between the significand and the exponent without loss. Of the
    // exponents that this allows, take the nearest to the one written.
    let digits = digits.trim_start_matches('0');
    let essential = digits.trim_end_matches('0');
    let spare = DIGITS
        .checked_sub(essential.len())
        .ok_or(ParseDecimalError::TooPrecise)?;
    let (min, max) = (i128::from(MIN_EXPONENT), i128::from(MAX_EXPONENT));
    let pack =
        |significand, exponent: i128| ((exponent - min) as u128) << SIGNIFICAND_BITS | significand;
    if essential.is_empty() {
        return Ok(pack(0, written.clamp(min, max)));
    }
    let without_zeros = written + (digits.len() - essential.len()) as i128;
    let (lowest, highest) = (
        (without_zeros - spare as i128).max(min),
        without_zeros.min(max),
    );
    if lowest > highest {
        return Err(ParseDecimalError::OutOfRange);
    }
    let exponent = written.clamp(lowest, highest);
    Ok(pack(
        number(essential) * 10u128.pow((without_zeros - exponent) as u32),
        exponent,
    ))
}

fn without_sign(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

fn all_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The value of at most 34 digits.
fn number(digits: &str) -> u128 {
    digits
        .bytes()
        .fold(0, |sum, digit| sum * 10 + u128::from(digit - b'0'))
}

impl fmt::Display for ParseDecimalError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Syntax => "expected a decimal number such as 19.99 or 1.5E+30",
            Self::TooPrecise => "a decimal holds at most 34 significant digits",
            Self::OutOfRange => "a decimal is below 1E+6145 and has no digit below 1E-6176",
        })
    }
}

impl std::error::Error for ParseDecimalError {}
