import { type FileLine, forEachLine, refuse } from '../lines.js';
import { spiceNumber } from './expression.js';

/** A statement's text, with its continuation lines joined and its comments gone, and the offset of its first line. */
export interface Statement {
  text: string;
  readonly line: number;
  readonly offset: number;
  /** What was assumed in putting it together. */
  notes?: string[];
}

/** One statement, in words. */
export interface Card extends FileLine {
  /** The words that are no part of a setting, as written. */
  readonly words: readonly string[];
  /** By lower-case name. */
  readonly settings: ReadonlyMap<string, string>;
}

const MAX_CARD_CHARACTERS = 65_536;
const MAX_NOTES = 5;

const PARAMETER = '(?:cj[o0p]?|cjsw|vj|pb|mj?|rs|is|n|tt|i?bv|eg|xti|fc|area)';
/** A line that can only go on from the one above: `VJ=1.9 …`, a closing bracket, or `VJ 1.9 M 0.85`. */
const LOST_PLUS = new RegExp(
  String.raw`^\(?\s*[a-z]\w*\s*=|^\)$|^${PARAMETER}\s+[\d.][^\s)]*\s*(?:$|\)|\s${PARAMETER}[\s=])`,
  'i',
);
/** What follows a star that multiplies: one operand, and then the end, an operator or the next setting. */
const FACTOR =
  /^\s*(?:\{|\([^)]*[*/+]|\(\s*[\d.]+\s*[-)]|[\d.]+(?:e[+-]?\d+)?[fpnumk]?\s*[-+*/^]|(?:[\d.]+(?:e[+-]?\d+)?[fpnumk]?|[a-z_]\w*)(?:\s*(?:$|[*)])|\s+[-+/]\s|\s+\w+\s*=))/i;
/** An operator that carries a value on past a space. A plus before a setting is a continuation mark. */
const OPERATOR = /\s+(?:[*/^]|[-+]\s(?!\s*\w+\s*=))/y;

/** Where a line's comment starts. ` * ` starts one too, unless it stands in an expression. */
function commentStart(content: string, startsInBraces: boolean): number {
  const marked = content.search(/^[*#]|;|\/\/|(?:^|\s)\$/);
  const end = marked < 0 ? content.length : marked;
  if (!content.includes('*')) return end;
  let [depth, quoted] = [Number(startsInBraces), false];
  for (const { 0: mark, index } of content.slice(0, end).matchAll(/[{}']|\s\*(?=\s)/g)) {
    if (mark === "'") quoted = !quoted && /[=\s]/.test(content[index - 1] ?? ' ');
    else if (mark.length === 1) depth += mark === '{' ? 1 : -1;
    else if (depth <= 0 && !quoted) {
      const before = content.slice(Math.max(0, index - 80), index).trimEnd();
      const after = content.slice(index + 2, Math.min(end, index + 80));
      const inValue =
        /[=*/+-]\s*\(*[\w.]+$|=\s*\(.*\)$/.test(before) || (/\d[a-z]*$/i.test(before) && /^\s*\d/.test(after));
      if (!inValue || !FACTOR.test(after)) return index;
    }
  }
  return end;
}

export function forEachStatement(text: string, firstLine: number, visit: (statement: Statement) => void): void {
  let open: Statement | undefined;
  let inBraces = false;
  const note = (statement: Statement, message: string): void => {
    statement.notes ??= [];
    if (statement.notes.length < MAX_NOTES) statement.notes.push(message);
  };
  forEachLine(text, (content, count, offset) => {
    const line = firstLine + count - 1;
    const kept = content.slice(0, commentStart(content, inBraces && content.startsWith('+')));
    if (kept === '') return;
    inBraces = kept.lastIndexOf('{') > kept.lastIndexOf('}');
    if (open && kept.startsWith('+')) open.text += ` ${kept.slice(1)}`;
    else if (open && LOST_PLUS.test(kept)) {
      open.text += ` ${kept}`;
      note(open, `Line ${line} has no "+", and was read as going on from line ${open.line}.`);
    } else {
      if (open) visit(open);
      open = { text: kept, line, offset };
    }
    if (/^\s\*\s.*=/.test(content.slice(kept.length))) {
      note(open, `Line ${line}: the settings after " * " were taken for a comment.`);
    }
  });
  if (open) visit(open);
}

/** Where the word at `start` ends. Braces and quotes hold it together; so do brackets and operators, in a value. */
function wordEnd(text: string, start: number, isValue: boolean): number {
  let [depth, quoted, afterOperator] = [0, false, false];
  for (let at = start; at < text.length; at++) {
    const mark = text[at];
    if (mark === "'" && (quoted || at === start)) quoted = !quoted;
    else if (mark === '{' || (mark === '(' && isValue)) depth++;
    else if (depth > 0 && (mark === '}' || (mark === ')' && isValue))) depth--;
    else if (depth > 0 || quoted) continue;
    else if (mark === ' ') {
      OPERATOR.lastIndex = at;
      if (!afterOperator && !(isValue && OPERATOR.test(text))) return at;
      continue;
    } else if ('()='.includes(mark) || (mark === ',' && !/^\d,\d$/.test(text.slice(at - 1, at + 2)))) return at;
    afterOperator = isValue && '*/^+-'.includes(mark);
  }
  return text.length;
}

/**
 * Brackets and commas are only separators, save a comma between digits, which is decimal.
 * @param bareFrom From this word on, a name and a value need no `=` between them.
 */
export function parseCard(written: string, { file, line }: FileLine, bareFrom = Number.POSITIVE_INFINITY): Card {
  if (written.length > MAX_CARD_CHARACTERS) {
    refuse({ file, line }, `the statement has over ${MAX_CARD_CHARACTERS} characters.`, 'too_large');
  }
  const text = written.replace(/\s+/g, ' ');
  const words: string[] = [];
  const settings = new Map<string, string>();
  let [isValue, afterWord] = [false, false];
  for (let at = 0; at < text.length; ) {
    const end = text[at] === ' ' ? at : wordEnd(text, at, isValue);
    const word = text.slice(at, end);
    isValue ||= text[at] === '=';
    at = Math.max(end, at + 1);
    if (word === '' || /^params:$/i.test(word)) continue;
    const followsName = afterWord && words.length > bareFrom && /^[a-z]\w*$/i.test(words[words.length - 1]);
    isValue ||= followsName && (/^[{']/.test(word) || !Number.isNaN(spiceNumber(word)));
    if (isValue && afterWord) settings.set((words.pop() ?? '').toLowerCase(), word);
    else words.push(word);
    afterWord = !isValue;
    isValue = false;
  }
  if (isValue && afterWord) settings.set((words.pop() ?? '').toLowerCase(), '');
  return { file, line, words, settings };
}
