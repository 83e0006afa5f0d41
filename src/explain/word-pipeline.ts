import { type Component, componentsIn } from '../core/components/component.js';
import { TokenPipeline } from '../text/token-pipeline.js';
import type { Tokenizer } from '../text/tokenizers/tokenizer.js';
import { UniversalTokenizer } from '../text/tokenizers/universal-tokenizer.js';

/** The first pipeline of words that a component is or holds. */
export function wordPipelineOf(component: Component | undefined): TokenPipeline | undefined {
  if (!component || component instanceof TokenPipeline) return component;
  return componentsIn(component.options).map(wordPipelineOf).find(Boolean);
}

/** The tokenizer that finds the words that a component sees. */
export function tokenizerOf(component: Component | undefined): Tokenizer {
  return wordPipelineOf(component)?.options.tokenizer ?? new UniversalTokenizer();
}
