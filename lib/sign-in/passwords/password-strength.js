// @ts-check
// JavaScript, since a worker thread loads it without a compiler. In a request, call `checkStrength` instead.
import { ZxcvbnFactory } from "@zxcvbn-ts/core";
import * as common from "@zxcvbn-ts/language-common";
import * as english from "@zxcvbn-ts/language-en";

/** @typedef {import("@/lib/texts").ErrorCode} ErrorCode */

/** zxcvbn's best score, which it gives from 10^10 guesses. */
const MIN_SCORE = 4;

const zxcvbn = new ZxcvbnFactory({
  dictionary: { ...common.dictionary, ...english.dictionary },
  graphs: common.adjacencyGraphs,
  // A check's time grows with the square of the length and with each substitution.
  // A password is judged by its start, and stored whole.
  maxLength: 100,
  l33tMaxSubstitutions: 8,
});

/**
 * Why a password is easy to guess, if it is.
 * @param {string} password
 * @param {string[]} knownWords What an attacker would try for this user.
 * @returns {ErrorCode | undefined}
 */
export function findWeakness(password, knownWords) {
  const { score, sequence } = zxcvbn.check(password, knownWords);
  if (score >= MIN_SCORE) return undefined;
  if (sequence.some((part) => part.dictionaryName === "userInputs")) return "password_personal";
  const [longest] = sequence.toSorted((a, b) => b.token.length - a.token.length);
  return (longest && explain(longest)) ?? "password_guessable";
}

/**
 * @param {import("@zxcvbn-ts/core").MatchExtended} part
 * @returns {ErrorCode | undefined}
 */
function explain(part) {
  switch (part.pattern) {
    case "dictionary":
      return part.dictionaryName === "passwords-common" ? "password_common" : undefined;
    case "repeat":
      return "password_repeats";
    case "sequence":
    case "spatial":
      return "password_sequence";
    default:
      return undefined;
  }
}
