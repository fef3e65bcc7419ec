// Reads XML that a stranger wrote.

import { type Result, refuse } from "@/lib/http/refusal";
import { samlLibraries } from "./libraries";

export const MAX_XML_BYTES = 1024 * 1024;
const MAX_NODES = 6_000;

export const namespaces = {
  md: "urn:oasis:names:tc:SAML:2.0:metadata",
  samlp: "urn:oasis:names:tc:SAML:2.0:protocol",
  saml: "urn:oasis:names:tc:SAML:2.0:assertion",
  ds: "http://www.w3.org/2000/09/xmldsig#",
};

type Name = `${keyof typeof namespaces}:${string}`;

export async function parseXml(text: string, maxElements = MAX_NODES): Promise<Result<{ root: Element }>> {
  const isOver = (mark: RegExp, most: number) => text.split(mark, most + 2).length > most + 1;
  if (Buffer.byteLength(text) > MAX_XML_BYTES || isOver(/<[^/]/, maxElements) || isOver(/=/, MAX_NODES)) {
    return refuse("saml_too_large");
  }
  if (/<!(?!--|\[CDATA\[)/.test(text)) return refuse("saml_doctype");
  const { DOMParser } = await samlLibraries();
  // Left to itself, the parser guesses its way past a mistake.
  const errorHandler = () => {
    throw new Error("The XML is not well formed.");
  };
  try {
    const document = new DOMParser({ errorHandler }).parseFromString(text.trim(), "text/xml");
    const [root, another] = elementsIn(document);
    return root && !another ? { ok: true, root } : refuse("saml_not_xml");
  } catch {
    return refuse("saml_not_xml");
  }
}

const elementsIn = (parent: Node) =>
  Array.from(parent.childNodes).filter((node): node is Element => node.nodeType === node.ELEMENT_NODE);

export function isNamed(element: Element, name: Name): boolean {
  const [prefix, localName] = name.split(":") as [keyof typeof namespaces, string];
  return element.namespaceURI === namespaces[prefix] && element.localName === localName;
}

/** The elements at the end of a path of children. */
export function select(from: Element, ...path: Name[]): Element[] {
  return path.reduce((found, name) => found.flatMap(elementsIn).filter((each) => isNamed(each, name)), [from]);
}

export const textIn = (element?: Element) => element?.textContent?.trim() ?? "";
