import { type MatcherView, XMLParser } from 'fast-xml-parser';
import { unescapeText } from './xml-text.ts';

/** A child of a record's element. Text that lies between the children has no name. */
export interface RecordElement {
  name: string | undefined;
  attributes: Record<string, string> | undefined;
  text: string;
}

const FIELD_DEPTH = 2;
const nothing = (): void => {};
const depthOf = (path: string | MatcherView): number => (path as MatcherView).getDepth();

let elements: RecordElement[] = [];

// The hooks take each element and text as it is met and keep it out of the parser's tree, which is costly to build.
const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: '',
  // A postal code such as 00901 is not a number.
  parseTagValue: false,
  trimValues: false,
  jPath: false,
  entityDecoder: {
    decode: unescapeText,
    reset: nothing,
    setXmlVersion: nothing,
    addInputEntities: nothing,
    setExternalEntities: nothing,
  },
  updateTag(name, path, attributes) {
    const depth = depthOf(path);
    if (depth === FIELD_DEPTH)
      elements.push({ name, attributes: hasKeys(attributes) ? attributes : undefined, text: '' });
    // Some producers leave HTML unescaped inside a field. Its words and lines are kept.
    else if (depth > FIELD_DEPTH && /(?:^|:)(?:br|p)$/.test(name)) addToField('\n');
    return false;
  },
  tagValueProcessor(_name, text, path) {
    if (depthOf(path) >= FIELD_DEPTH) addToField(text);
    else if (text.trim()) elements.push({ name: undefined, attributes: undefined, text });
    return '';
  },
});

function hasKeys(object: object | undefined): boolean {
  for (const _key in object) return true;
  return false;
}

function addToField(text: string): void {
  (elements.at(-1) as RecordElement).text += text;
}

/** Parses the XML of one record. Throws where an entity or a name cannot be read. */
export function elementsOf(xml: string): RecordElement[] {
  elements = [];
  parser.parse(xml);
  return elements;
}
