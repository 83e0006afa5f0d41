import { existsSync } from 'node:fs';
import { type Command, Option } from 'commander';
import type { Component } from '../../core/components/component.js';
import type { Model } from '../../core/model/model.js';
import { printable } from '../../core/text-table.js';
import { quote, StemmaError } from '../../errors/stemma-error.js';
import { csvLine } from '../../formats/csv-writer.js';
import { writeFileSafely } from '../../node/files.js';
import type { PredictedBatch } from '../../workflow/predict-stream.js';
import { PredictionTable } from '../../workflow/prediction-table.js';
import { addDataFlags, commaList, type DataFlags } from '../flags.js';
import { addInputFlags, type InputFlags } from '../input-flags.js';
import { Invocation } from '../invocation.js';
import { requireModelFirst } from '../paths.js';
import { asJson, asText, type PredictionFormat } from '../prediction-lines.js';
import { addRedisFlags, type RedisFlags, redisOptions } from '../redis-flags.js';

interface PredictFlags extends DataFlags, InputFlags, RedisFlags {
  readonly out?: string;
  readonly csv?: boolean;
  readonly keep?: readonly string[];
  readonly scores?: boolean;
}

/** `stemma predict` */
export function define(command: Command): void {
  command
    .description('Predict on new data: one line for each record, in order.')
    .argument('<model>', 'a model file')
    .argument('[data]', 'a file, folder or database, or - for standard input (the default in a pipe)');
  addInputFlags(command)
    .addOption(new Option('--csv', 'write CSV that is safe to open in a spreadsheet').conflicts('json'))
    .addOption(
      new Option('--keep <a,b,c>', 'write CSV that starts with these input columns')
        .argParser<string[]>(commaList)
        .conflicts('json'),
    )
    .addOption(new Option('--scores', 'write CSV with the probability of every label').conflicts('json'))
    .option('-o, --out <file>', 'write to this file, as CSV or lines of JSON if its extension says so')
    .action(run);
  addDataFlags(addRedisFlags(command));
}

async function run(modelPath: string, dataPath: string | undefined, flags: PredictFlags): Promise<void> {
  const input = flags.text ?? flags.row;
  if (input === undefined ? dataPath === undefined && process.stdin.isTTY : dataPath !== undefined) {
    throw new StemmaError('BAD_OPTION', 'Give exactly one of a data file, --text and --row.');
  }
  requireModelFirst(modelPath, dataPath);
  const form = formOf(flags);
  const invocation = await Invocation.start(flags);
  invocation.expectOutput(flags.out, 'results');
  const model = await invocation.loadModel(modelPath);
  const batches =
    input === undefined
      ? await predictData(model, dataPath ?? '-', flags, invocation)
      : [
          {
            predictions:
              model.asynchronous || model.space.featurizer.prepare
                ? await model.predictAll([input], invocation.options)
                : [model.predict(input)],
            samples: [{ input }],
          },
        ];
  const text = spell(batches, model, form, flags);
  if (flags.out !== undefined) return writeFileSafely(flags.out, text);
  for await (const piece of text) await invocation.terminal.write(piece);
}

type Batches = Iterable<PredictedBatch<Model['task']>> | AsyncIterable<PredictedBatch<Model['task']>>;

async function predictData(
  model: Model,
  path: string,
  flags: PredictFlags,
  invocation: Invocation,
): Promise<Batches> {
  const { predictBatches } = await import('../../workflow/predict-stream.js');
  const sharing = await redisOptions(flags);
  const data = await invocation.openData(path, { model }).catch((error) => {
    const isText = error instanceof StemmaError && error.code === 'IO' && !/[/\\]|\.\w+$|^-$/.test(path);
    if (!isText || existsSync(path)) throw error;
    throw new StemmaError(
      'IO',
      `There is no file ${quote(path)}. To predict on that text, put --text before it.`,
    );
  });
  const learnedFromFiles = model.provenance.data.source.type === 'directory';
  if (learnedFromFiles && (data.options.format as Component | undefined)?.type === 'lines')
    invocation.terminal.note(
      'Each line is one text. To take a whole file as one, give the folder that holds it.',
    );
  return predictBatches(model, data, {
    ...invocation.options,
    ...sharing,
    keepSamples: flags.keep !== undefined,
  });
}

type Form = 'text' | 'csv' | 'json';

function formOf({ json, csv, keep, scores, out = '' }: PredictFlags): Form {
  if (/\.(xlsx?|ods|parquet|gz)$/i.test(out))
    throw new StemmaError('BAD_OPTION', 'Predictions are written as text, .csv or .jsonl. Name the file so.');
  if (json) return 'json';
  if (csv || keep || scores || /\.csv$/i.test(out)) return 'csv';
  return /\.(jsonl?|ndjson)$/i.test(out) ? 'json' : 'text';
}

async function* spell(
  batches: Batches,
  model: Model,
  form: Form,
  flags: PredictFlags,
): AsyncGenerator<string> {
  const table = form === 'csv' ? new PredictionTable(model, flags) : undefined;
  const shown = (line: string): string =>
    flags.out === undefined && process.stdout.isTTY ? printable(line, 'line-ends') : line;
  const format: PredictionFormat = table
    ? (prediction, sample) => shown(csvLine(table.row(prediction, sample)))
    : form === 'json'
      ? asJson
      : asText;
  let header = table ? shown(csvLine(table.header)) : '';
  for await (const { predictions, samples } of batches) {
    yield header + predictions.map((prediction, position) => format(prediction, samples[position])).join('');
    header = '';
  }
  yield header;
}
