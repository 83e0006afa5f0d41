import java.io.*;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;
import java.util.zip.GZIPInputStream;
import org.tribuo.Example;
import org.tribuo.classification.Label;
import org.tribuo.classification.LabelFactory;
import org.tribuo.classification.sgd.crf.CRFTrainer;
import org.tribuo.impl.ArrayExample;
import org.tribuo.math.optimisers.AdaGrad;
import org.tribuo.provenance.SimpleDataSourceProvenance;
import org.tribuo.sequence.MutableSequenceDataset;
import org.tribuo.sequence.SequenceExample;

/**
 * Trains and tests Tribuo's CRF on CoNLL files, and prints its times and its predicted tags as JSON.
 * Arguments: TRAIN TEST MODEL TEMPLATE..., with templates such as word[-1]|2[0].
 */
public class Chunking {
  /** Each part is a column and an offset. */
  record Template(String label, int[][] parts) {}

  public static void main(String[] args) throws IOException {
    var templates = Arrays.stream(args).skip(3).map(Chunking::parse).toList();
    var labels = new LabelFactory();
    var training = new MutableSequenceDataset<>(new SimpleDataSourceProvenance("CoNLL", labels), labels);
    for (var sentence : read(args[0])) training.add(featurize(sentence, templates));
    long started = System.nanoTime();
    var model = new CRFTrainer(new AdaGrad(0.1, 0.1), 10, -1, 42).train(training);
    double trainingSeconds = (System.nanoTime() - started) / 1e9;
    model.serializeToFile(Path.of(args[2]));

    var test = read(args[1]);
    var tags = new ArrayList<List<String>>();
    double[] rounds = new double[3];
    for (int round = 0; round < rounds.length; round++) {
      tags.clear();
      started = System.nanoTime();
      for (var sentence : test) {
        tags.add(model.predict(featurize(sentence, templates)).stream().map(token -> '"' + token.getOutput().getLabel() + '"').toList());
      }
      rounds[round] = (System.nanoTime() - started) / 1e9;
    }
    Arrays.sort(rounds);
    System.out.println("{\"trainingSeconds\":" + trainingSeconds + ",\"taggingSeconds\":" + rounds[1] + ",\"tags\":" + tags + "}");
  }

  static Template parse(String text) {
    var parts = Arrays.stream(text.split("\\|")).map(part -> part.split("[\\[\\]]"))
        .map(part -> new int[] {part[0].equals("word") ? 0 : Integer.parseInt(part[0]) - 1, Integer.parseInt(part[1])});
    return new Template(text + "=", parts.toArray(int[][]::new));
  }

  static List<String[][]> read(String path) throws IOException {
    try (var file = new GZIPInputStream(new FileInputStream(path))) {
      var blocks = new String(file.readAllBytes(), StandardCharsets.ISO_8859_1).strip().split("\n\n");
      return Arrays.stream(blocks).map(block -> block.lines().map(line -> line.split(" ")).toArray(String[][]::new)).toList();
    }
  }

  static SequenceExample<Label> featurize(String[][] sentence, List<Template> templates) {
    var tokens = new ArrayList<Example<Label>>();
    double[] ones = new double[templates.size()];
    Arrays.fill(ones, 1);
    for (int token = 0; token < sentence.length; token++) {
      var names = new String[templates.size()];
      for (int next = 0; next < names.length; next++) {
        var name = new StringJoiner("|", templates.get(next).label(), "");
        for (int[] part : templates.get(next).parts()) {
          int at = token + part[1];
          name.add(at >= 0 && at < sentence.length ? sentence[at][part[0]] : "");
        }
        names[next] = name.toString();
      }
      tokens.add(new ArrayExample<>(new Label(sentence[token][sentence[token].length - 1]), names, ones));
    }
    return new SequenceExample<>(tokens);
  }
}
