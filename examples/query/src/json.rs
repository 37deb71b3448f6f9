//! JSON as a Hope type, and its conversions to and from serde_json's.

use hope_rt::{Error, FromHope, Lazy};
use serde_json::Value;

hope_macros::hope! {
    #![export]

    /// A JSON value. An object keeps its fields in order of name.
    data json == null
        ++ flag bool
        ++ number num
        ++ text(list char)
        ++ array(list json)
        ++ object(list(list char # json));

    /// The elements of an array, or the values of an object.
    dec children : json -> list json;
    --- children(array items) <= items;
    --- children(object fields) <= list (lambda (_, value) => value) fields;
    --- children _ <= [];
}

impl From<&Value> for Json {
    fn from(value: &Value) -> Json {
        match value {
            Value::Null => Json::Null,
            Value::Bool(truth) => Json::Flag((*truth).into()),
            Value::Number(number) => Json::Number(number.as_f64().unwrap_or(f64::NAN).into()),
            Value::String(text) => Json::Text(text.into()),
            Value::Array(items) => Json::Array(Vec::from_iter(items.iter().map(Json::from)).into()),
            Value::Object(fields) => {
                let fields = fields.iter().map(|(name, value)| (name, Json::from(value)));
                Json::Object(Vec::from_iter(fields).into())
            }
        }
    }
}

impl FromHope<Json> for Value {
    fn from_lazy(json: Lazy<Json>) -> Result<Value, Error> {
        Ok(match json.get() {
            Json::Null => Value::Null,
            Json::Flag(truth) => truth.get().into(),
            // A whole number is written without a point.
            Json::Number(n) => i64::from_hope(&n).map_or_else(|_| n.get().into(), Value::from),
            Json::Text(text) => String::from_lazy(text)?.into(),
            Json::Array(items) => Value::Array(Vec::from_lazy(items)?),
            Json::Object(fields) => {
                Vec::<(String, Value)>::from_lazy(fields)?.into_iter().collect()
            }
        })
    }
}
