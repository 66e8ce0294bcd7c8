import { XMLParser } from 'fast-xml-parser';
import { PfifError } from './error.ts';
import type { RecordKind } from './model.ts';
import { namespaceOf } from './namespaces.ts';
import { XML_DECLARATION } from './write-document.ts';
import { textElement } from './xml-text.ts';

/** What Person Finder's write API says it did with one kind of record. */
export interface WriteStatus {
  parsed: number;
  written: number;
  skipped: { id: string; error: string }[];
}

export type WriteReply = Record<RecordKind, WriteStatus>;

export function writeReplyXml(reply: WriteReply): string {
  const blocks = (['person', 'note'] as const).map((kind) => {
    const { parsed, written, skipped } = reply[kind];
    // An id and its error are siblings, with no element round the pair.
    const pairs = skipped.map(
      ({ id, error }) =>
        textElement('      ', `pfif:${kind}_record_id`, id) + textElement('      ', 'status:error', error),
    );
    return [
      '  <status:write>\n',
      textElement('    ', 'status:record_type', `pfif:${kind}`),
      textElement('    ', 'status:parsed', String(parsed)),
      textElement('    ', 'status:written', String(written)),
      `    <status:skipped>\n${pairs.join('')}    </status:skipped>\n`,
      '  </status:write>\n',
    ].join('');
  });
  const namespaces = `xmlns:status="${namespaceOf('1.4')}/status" xmlns:pfif="${namespaceOf('1.4')}"`;
  return `${XML_DECLARATION}<status:status ${namespaces}>\n${blocks.join('')}</status:status>\n`;
}

type XmlNode = Record<string, XmlNode[] | string | undefined>;

// Prefixes are dropped rather than resolved, as some replies declare none.
const parser = new XMLParser({ preserveOrder: true, removeNSPrefix: true, parseTagValue: false });

function childrenNamed(nodes: readonly XmlNode[], name: string): XmlNode[][] {
  return nodes.map((node) => node[name]).filter((children) => Array.isArray(children));
}

function textIn(nodes: readonly XmlNode[], name: string): string | undefined {
  return childrenNamed(nodes, name)[0]
    ?.map((node) => node['#text'] ?? '')
    .join('');
}

export function readWriteReply(xml: string): WriteReply {
  const notAReply = new PfifError('not-pfif', "The answer is not the status reply of Person Finder's write API.");
  if (/<!DOCTYPE/i.test(xml) || !/<\/(?:[\w-]+:)?status>\s*$/.test(xml.slice(-200))) throw notAReply;
  let root: XmlNode[];
  try {
    root = parser.parse(xml);
  } catch {
    throw notAReply;
  }
  const blocks = childrenNamed(childrenNamed(root, 'status')[0] ?? [], 'write');
  if (blocks.length === 0) throw notAReply;
  const statusOf = (kind: RecordKind): WriteStatus => {
    const block = blocks.find((each) => textIn(each, 'record_type')?.endsWith(kind)) ?? [];
    const skipped: WriteStatus['skipped'] = [];
    let id = '';
    for (const node of childrenNamed(block, 'skipped').flat()) {
      id = textIn([node], `${kind}_record_id`) ?? id;
      const error = textIn([node], 'error');
      if (error === undefined) continue;
      skipped.push({ id, error });
      id = '';
    }
    return { parsed: Number(textIn(block, 'parsed')) || 0, written: Number(textIn(block, 'written')) || 0, skipped };
  };
  return { person: statusOf('person'), note: statusOf('note') };
}
