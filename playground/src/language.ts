// Colours. The classes are styled in style.css, for light and for dark.

import {
  HighlightStyle,
  StreamLanguage,
  syntaxHighlighting,
  type StringStream,
} from "@codemirror/language";
import { tags } from "@lezer/highlight";

const KEYWORDS = new Set(
  `abstype data dec display edit else end exit if in infix infixr infixrl lambda let letrec module
  mu nonop postfix prefix private pubconst pubfun pubtype save then to type typevar use uses where
  whererec write --- <= == => ++ : | \\`.split(/\s+/),
);
const TYPES = new Set("num int number char bool truval list alpha beta gamma".split(" "));
const CONSTANTS = new Set(["true", "false", "nil"]);

function token(stream: StringStream): string | null {
  if (stream.eatSpace()) return null;
  if (stream.match(/^!.*/)) return "comment";
  if (stream.match(/^\d+(\.\d+)?([eE][-+]?\d+)?/)) return "number";
  if (stream.match(/^"(\\.|[^"])*"?|^'(\\.\w{0,4}|.)'/u)) return "string";
  // A field, which may be named by a keyword.
  if (stream.match(/^\.[\p{L}_][\p{L}\p{M}\p{N}_]*'*/u)) return null;
  if (!stream.match(/^[\p{L}_][\p{L}\p{M}\p{N}_]*'*|^[-#$%&*+./:<=>?@\\^`|~]+/u)) {
    stream.next();
    return null;
  }
  const word = stream.current();
  if (KEYWORDS.has(word)) return "keyword";
  if (TYPES.has(word)) return "typeName";
  return CONSTANTS.has(word) ? "atom" : null;
}

export const hope = StreamLanguage.define({ token, languageData: { commentTokens: { line: "!" } } });

export const colours = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.keyword, class: "keyword" },
    { tag: [tags.comment, tags.meta], class: "comment" },
    { tag: tags.string, class: "string" },
    { tag: [tags.number, tags.atom], class: "constant" },
    { tag: tags.typeName, class: "type" },
  ]),
);
