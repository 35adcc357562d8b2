import java.io.ByteArrayInputStream;
import java.io.File;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;

/**
 * Loads every schema of a folder, and fails if one name would have to be two classes. Then it reads one event of
 * fx.movements, given with the schema that it was written under, and prints the name of its record.
 */
public class ReadAll {
  public static void main(String[] args) throws Exception {
    Map<String, Schema> types = new HashMap<>();
    Schema movements = null;
    File[] files = new File(args[0]).listFiles((folder, name) -> name.endsWith(".avsc"));
    Arrays.sort(files);
    for (File file : files) {
      Schema.Parser parser = new Schema.Parser();
      Schema schema = parser.parse(file);
      for (Schema type : parser.getTypes().values()) {
        Schema other = types.put(type.getFullName(), type);
        if (other != null && !other.equals(type)) throw new Error("Two types are named " + type.getFullName());
      }
      if (file.getName().equals("fx.movements.avsc")) movements = schema;
    }
    Schema written = new Schema.Parser().parse(new File(args[1]));
    var bytes = new ByteArrayInputStream(Base64.getDecoder().decode(args[2]));
    GenericRecord value =
        new GenericDatumReader<GenericRecord>(written, movements)
            .read(null, DecoderFactory.get().binaryDecoder(bytes, null));
    System.out.println(files.length + " " + ((GenericRecord) value.get("event")).getSchema().getFullName());
  }
}
