import java.nio.file.Path;
import org.tribuo.ImmutableDataset;
import org.tribuo.MutableDataset;
import org.tribuo.classification.Label;
import org.tribuo.classification.LabelFactory;
import org.tribuo.classification.evaluation.LabelEvaluator;
import org.tribuo.classification.sgd.linear.LinearSGDTrainer;
import org.tribuo.classification.sgd.objectives.LogMulticlass;
import org.tribuo.data.text.DirectoryFileSource;
import org.tribuo.data.text.impl.CasingPreprocessor;
import org.tribuo.data.text.impl.NewsPreprocessor;
import org.tribuo.data.text.impl.TextFeatureExtractorImpl;
import org.tribuo.data.text.impl.TokenPipeline;
import org.tribuo.math.optimisers.AdaGrad;
import org.tribuo.util.tokens.universal.UniversalTokenizer;

/** From raw files to test accuracy, as examples/newsgroups/unigram.json and bigram.json. Arguments: TRAIN TEST NGRAM. */
public class Newsgroups {
  public static void main(String[] args) {
    int ngram = Integer.parseInt(args[2]);
    var training = new MutableDataset<>(posts(args[0], ngram));
    var trainer = new LinearSGDTrainer(new LogMulticlass(), new AdaGrad(0.1, 0.001), 5, 42);
    var model = trainer.train(training);
    var test = new ImmutableDataset<>(posts(args[1], ngram), training.getFeatureIDMap(), training.getOutputIDInfo(), true);
    double accuracy = new LabelEvaluator().evaluate(model, test).accuracy();
    System.out.println("{\"features\":" + training.getFeatureMap().size() + ",\"metrics\":{\"accuracy\":" + accuracy + "}}");
  }

  static DirectoryFileSource<Label> posts(String folder, int ngram) {
    var words = new TextFeatureExtractorImpl<Label>(new TokenPipeline(new UniversalTokenizer(), ngram, true));
    var lowerCase = new CasingPreprocessor(CasingPreprocessor.CasingOperation.LOWERCASE);
    return new DirectoryFileSource<>(Path.of(folder), new LabelFactory(), words, new NewsPreprocessor(), lowerCase);
  }
}
