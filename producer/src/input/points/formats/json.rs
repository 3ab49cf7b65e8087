//! Points in a JSON object. A bare array of arrays is plain text with brackets.

use std::collections::BTreeSet;
use std::fmt;

use serde::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use crate::error::{Error, Result};
use crate::input::lists::ITEMS;
use crate::input::points::cell::{CellReader, Place, Table};
use crate::input::quoted;

/// The keys that mean points, where there are other arrays too.
const KEYS: [&str; 9] =
    ["points", "coordinates", "coords", "vertices", "vectors", "nodes", "code", "gram", "x"];
const AXES: [&str; 4] = ["x", "y", "z", "w"];
/// Skipped keys past this many are not named.
const LISTED_KEYS: usize = 8;

type Rows<'a> = Vec<Vec<&'a Value>>;

/// The text with any comments above it made blank, if it is JSON with an object.
pub(super) fn document(text: &str) -> Option<String> {
    let is_preamble = |line: &&str| line.trim().is_empty() || line.starts_with(['#', '/']);
    let preamble = text.split_inclusive('\n').take_while(is_preamble);
    let (preamble, body) = text.split_at(preamble.map(str::len).sum());
    let mut marks = body.chars().filter(|c| !c.is_whitespace()).skip_while(|&c| c == '[');
    let is_json = marks.next() == Some('{') && marks.next() == Some('"');
    is_json.then(|| preamble.matches('\n').chain([body]).collect())
}

/// Puts every number in quotes, since the parser would round it to f64.
fn with_quoted_numbers(text: &str) -> Result<String> {
    let (mut quoted, mut items) = (String::new(), 0);
    let (mut in_string, mut is_escaped, mut in_number) = (false, false, false);
    for c in text.chars() {
        if in_string {
            in_string = is_escaped || c != '"';
            is_escaped = !is_escaped && c == '\\';
        } else {
            let is_numeric = c.is_ascii_digit() || c == '-' || in_number && "+.eE".contains(c);
            if is_numeric != in_number {
                quoted.push('"');
            }
            (in_number, in_string) = (is_numeric, c == '"');
            items += usize::from(",[{".contains(c));
        }
        quoted.push(c);
    }
    if items > ITEMS {
        return Err(Error::Input(format!("the file is past the limit of {ITEMS} items")));
    }
    Ok(quoted)
}

/// A value without numbers in which no object repeats a key. JSON does not say which of two values
/// under one key counts, and parsers differ.
struct UniqueKeys;

impl<'de> Deserialize<'de> for UniqueKeys {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self)
    }
}

impl<'de> Visitor<'de> for UniqueKeys {
    type Value = Self;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a value")
    }

    fn visit_unit<E>(self) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_bool<E>(self, _: bool) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_str<E>(self, _: &str) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut array: A) -> Result<Self, A::Error> {
        while array.next_element::<Self>()?.is_some() {}
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<Self, A::Error> {
        let mut seen = BTreeSet::new();
        while let Some(key) = object.next_key::<String>()? {
            if let Some(key) = seen.replace(key) {
                return Err(de::Error::custom(format!("the key {} occurs twice", quoted(&key))));
            }
            object.next_value::<Self>()?;
        }
        Ok(self)
    }
}

fn is_scalar(value: &Value) -> bool {
    !value.is_array() && !value.is_object()
}

/// What a document holds.
#[derive(Default)]
struct Contents<'a> {
    /// Each with its key.
    arrays: Vec<(&'a str, Rows<'a>)>,
    other_keys: Vec<&'a str>,
}

impl<'a> Contents<'a> {
    /// The values of `x`, `y`, and then perhaps `z` and `w`.
    fn axes(&mut self, object: &'a Map<String, Value>) -> Option<Vec<&'a Value>> {
        let values: Vec<_> = AXES.iter().map_while(|axis| object.get(*axis)).collect();
        if values.len() < 2 {
            return None;
        }
        let keys = object.keys().map(String::as_str);
        self.other_keys.extend(keys.filter(|key| !AXES[..values.len()].contains(key)));
        Some(values)
    }

    fn rows(&mut self, array: &'a [Value]) -> Option<Rows<'a>> {
        if array.iter().all(is_scalar) {
            return Some(vec![array.iter().collect()]);
        }
        let mut rows = Vec::new();
        for point in array {
            rows.push(match point {
                Value::Object(object) => self.axes(object)?,
                point => point.as_array()?.iter().collect(),
            });
        }
        Some(rows)
    }

    /// The points of `{"x": [...], "y": [...]}`.
    fn zipped(&mut self, object: &'a Map<String, Value>) -> Option<Rows<'a>> {
        let length = object.get("x")?.as_array().filter(|x| x.iter().all(is_scalar))?.len();
        let column = |axis: &'a Value| axis.as_array().filter(|column| column.len() == length);
        let columns = self.axes(object)?.into_iter().map(column).collect::<Option<Vec<_>>>()?;
        Some((0..length).map(|k| columns.iter().map(|column| &column[k]).collect()).collect())
    }

    fn add(&mut self, key: &'a str, value: &'a Value) {
        let rows = match value {
            Value::Array(array) => self.rows(array),
            Value::Object(object) => self.zipped(object),
            _ => None,
        };
        match (rows, value) {
            (Some(rows), _) => self.arrays.push((key, rows)),
            (None, Value::Object(object)) => {
                object.iter().for_each(|(key, value)| self.add(key, value));
            }
            (None, Value::Array(array)) => array.iter().for_each(|value| self.add(key, value)),
            (None, _) => self.other_keys.push(key),
        }
    }

    /// The only array, or the only one whose key means points.
    fn take_points(&mut self) -> Result<(&'a str, Rows<'a>)> {
        let means_points = |key: &str| KEYS.contains(&key.to_ascii_lowercase().as_str());
        let mut candidates: Vec<_> = (0..self.arrays.len()).collect();
        if candidates.len() > 1 {
            candidates.retain(|&index| means_points(self.arrays[index].0));
        }
        if let [only] = candidates[..] {
            return Ok(self.arrays.swap_remove(only));
        }
        Err(Error::Input(match listed(self.arrays.iter().map(|(key, _)| *key).collect()) {
            Some(keys) => {
                format!("the JSON has arrays under {keys}; keep one, or call it 'points'")
            }
            None => "the JSON holds no array of points".into(),
        }))
    }
}

fn listed(mut keys: Vec<&str>) -> Option<String> {
    keys.sort_unstable();
    keys.dedup();
    let more = if keys.len() > LISTED_KEYS { " and more" } else { "" };
    let names: Vec<_> = keys.into_iter().take(LISTED_KEYS).map(quoted).collect();
    (!names.is_empty()).then(|| names.join(", ") + more)
}

pub(super) fn table(text: &str) -> Result<Table> {
    let text = with_quoted_numbers(text)?;
    let parsed =
        serde_json::from_str::<UniqueKeys>(&text).and_then(|_| serde_json::from_str(&text));
    let document: Value = parsed.map_err(|error| {
        // The quotes have moved the columns.
        let message = error.to_string();
        let cause = message.split(" at line ").next().unwrap_or_default();
        Place::Line(error.line()).error(format!("the JSON is broken: {cause}"))
    })?;
    let mut contents = Contents::default();
    contents.add("", &document);
    let (key, values) = contents.take_points()?;

    let (mut reader, mut rows) = (CellReader::default(), Vec::new());
    for (index, row) in (1..).zip(values) {
        let word = |value: &&Value| value.as_str().map_or_else(|| value.to_string(), String::from);
        rows.push(reader.row(&row.iter().map(word).collect::<Vec<_>>(), Place::Row(index))?);
    }
    let mut table = Table::new("JSON", rows)?;
    contents.other_keys.extend(contents.arrays.iter().map(|(key, _)| *key));
    if let Some(keys) = listed(contents.other_keys) {
        let source = if key.is_empty() { "the axes".into() } else { quoted(key) };
        table.notes.push(format!("the numbers are those of {source}; skipped: {keys}"));
    }
    Ok(table)
}
