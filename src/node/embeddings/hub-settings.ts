import { readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';

/** Where Hugging Face models come from and are kept. */
export interface HubSettings {
  readonly endpoint: string;
  readonly cache: string;
  readonly offline: boolean;
  /** The longest silence from the server that a download sits out. */
  readonly timeoutSeconds: number;
  token(): Promise<string | undefined>;
}

/** Reads the environment variables of Hugging Face's own clients, so that both share a cache and a login. */
export function hubSettings(environment = process.env): HubSettings {
  const isOn = (name: string): boolean => /^(1|on|yes|true)$/i.test(environment[name] ?? '');
  const path = (name: string): string | undefined =>
    environment[name]?.replace(/^~(?=$|[\\/])/, () => homedir()) || undefined;
  const home = path('HF_HOME') ?? join(path('XDG_CACHE_HOME') ?? join(homedir(), '.cache'), 'huggingface');
  const timeout = Number(environment.HF_HUB_DOWNLOAD_TIMEOUT);
  return {
    endpoint: (environment.HF_ENDPOINT || 'https://huggingface.co').replace(/\/+$/, ''),
    cache: path('HF_HUB_CACHE') ?? path('HUGGINGFACE_HUB_CACHE') ?? join(home, 'hub'),
    offline: isOn('HF_HUB_OFFLINE') || isOn('TRANSFORMERS_OFFLINE'),
    timeoutSeconds: timeout > 0 ? Math.min(timeout, 86_400) : 30,
    async token() {
      if (isOn('HF_HUB_DISABLE_IMPLICIT_TOKEN')) return undefined;
      const saved = (): Promise<string> =>
        readFile(path('HF_TOKEN_PATH') ?? join(home, 'token'), 'utf8').catch(() => '');
      const token = environment.HF_TOKEN || environment.HUGGING_FACE_HUB_TOKEN || (await saved());
      return token.replace(/\s/g, '') || undefined;
    },
  };
}
