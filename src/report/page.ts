import { VERSION } from '../core/version.js';
import { type Content, html, Markup } from './markup.js';

/** What a report has besides its frame. */
export interface Page {
  readonly title: string;
  readonly subtitle: Content;
  readonly body: Content;
}

/**
 * A whole document, with its styles and charting library inside. Its content security policy allows that one
 * script and no request, so it stays safe and private whatever the data holds.
 */
export async function renderPage({ title, subtitle, body }: Page): Promise<string> {
  const { script, scriptHash, styles } = await import('./generated/assets.js');
  const policy = `default-src 'none'; script-src '${scriptHash}'; style-src 'unsafe-inline'; img-src data:`;
  // Bundlers rewrite a tagged template that closes a script, with a helper that they then fail to find.
  const scriptElement = new Markup(`<script>${script}</script>`);
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="Stemma ${VERSION}">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${new Markup(styles)}</style>
</head>
<body>
<header><h1>${title}</h1><p>${subtitle}</p></header>
<main>${body}</main>
${scriptElement}
</body>
</html>
`.source;
}
