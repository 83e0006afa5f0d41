import { Run } from '../../compute/run.js';
import { builtIn } from '../../core/components/component.js';
import { option } from '../../core/components/option.js';
import { wrongOption } from '../../core/components/validation.js';
import type { Dataset } from '../../core/data/dataset.js';
import { type Predictor, RowPredictor } from '../../core/model/predictor.js';
import { Trainer } from '../../core/model/trainer.js';
import { quote, quoteList } from '../../errors/stemma-error.js';
import { LinearSVMTrainer } from '../linear/linear-svm-trainer.js';
import { type LabelJudge, PerLabelPredictor } from './per-label-predictor.js';

const options = {
  classifier: option.component(Trainer, {
    default: (): Trainer => new LinearSVMTrainer(),
    help: 'Any trainer of classifiers. The labels that it sees are "absent" and "present".',
  }),
};

const ANSWERS = ['absent', 'present'];

type Labelled = Dataset<unknown, 'multi-label'>;

/**
 * Learns each label apart from the others, with any classifier (binary relevance; Boutell et al. 2004).
 *
 * @example
 * const model = await new OnePerLabelTrainer({ classifier: new KernelSVMTrainer() }).train(data);
 */
export class OnePerLabelTrainer extends Trainer<'multi-label', typeof options> {
  static readonly definition = builtIn({
    type: 'one-per-label',
    help: 'Trains a classifier for each label.',
    options,
  });

  readonly tasks = ['multi-label'] as const;

  override get needsScaling(): boolean {
    return this.options.classifier.needsScaling;
  }

  override get acceptsMissing(): boolean {
    return this.options.classifier.acceptsMissing;
  }

  async fit(data: Labelled, run: Run, validation?: Labelled): Promise<Predictor<'multi-label'>> {
    const { classifier } = this.options;
    if (!classifier.tasks.includes('classify')) {
      throw wrongOption(
        `${this.type}.classifier`,
        `${quote(classifier.type)} is for ${quoteList(classifier.tasks)}, not "classify".`,
      );
    }
    const judges: LabelJudge[] = [];
    const labelsByWarning = new Map<string, string[]>();
    for (const [label, name] of data.outputNames.entries()) {
      const own = new Run({
        signal: run.signal,
        threads: run.threads,
        onNote({ level, message }) {
          if (level === 'warning')
            labelsByWarning.set(message, [...(labelsByWarning.get(message) ?? []), name]);
        },
      });
      judges.push(
        await this.#judge(asQuestion(data, label), own, validation && asQuestion(validation, label)),
      );
      run.progress('training', judges.length, data.outputNames.length);
      await run.pause();
    }
    for (const [message, names] of labelsByWarning) run.warn(`For ${quoteList(names)}: ${message}`);
    return new PerLabelPredictor(data.outputNames, judges);
  }

  async #judge(data: Dataset<unknown, 'classify'>, run: Run, validation?: typeof data): Promise<LabelJudge> {
    const { outputs, weights } = data.examples;
    const answers = outputs.ids.filter((_, row) => weights[row] > 0);
    if (answers.every((answer) => answer === answers[0])) return answers[0];
    const predictor = await this.options.classifier.fit(data, run, validation);
    if (predictor instanceof RowPredictor && !predictor.asynchronous) return predictor;
    throw wrongOption(`${this.type}.classifier`, 'its predictor must be a synchronous RowPredictor.');
  }
}

/** The same rows, labelled by whether they have one label. */
function asQuestion(data: Labelled, label: number): Dataset<unknown, 'classify'> {
  const { names, values } = data.examples.outputs;
  const ids = new Int32Array(data.size).map((_, row) => values[row * names.length + label]);
  return data.withOutputs('classify', { form: 'label', names: ANSWERS, ids });
}
