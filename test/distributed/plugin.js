// Classes of a user's own, for workers to load.
import { Featurizer, NaiveBayesTrainer } from 'stemma';

export class Words extends Featurizer {
  static definition = { type: 'words', help: 'Splits at spaces.' };

  featurize(text, sink) {
    for (const word of text.split(' ')) sink.add(word, 1);
  }
}

export class OwnBayes extends NaiveBayesTrainer {
  static definition = { type: 'own-bayes', help: 'A copy.', options: NaiveBayesTrainer.definition.options };
}
