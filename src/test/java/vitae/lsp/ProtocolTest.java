package vitae.lsp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import org.junit.jupiter.api.Test;

class ProtocolTest {
  /** What the server answers to messages given without their envelope, with ' for quotes. */
  private static String exchange(String... messages) {
    StringBuilder in = new StringBuilder();
    for (String message : messages) {
      String json = ("{'jsonrpc':'2.0'," + message + "}").replace('\'', '"');
      in.append("Content-Length: " + json.length() + "\r\n\r\n" + json);
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Server.serve(new ByteArrayInputStream(in.toString().getBytes(UTF_8)), out);
    return out.toString(UTF_8).replace('"', '\'');
  }

  @Test
  void aRequestThatCannotBeServedGetsTheProtocolsError() {
    assertThat(
            exchange(
                "'id':1,'method':'textDocument/hover','params':{}",
                "'id':2,'method':'initialize','params':{'capabilities':{}}",
                "'method':'initialized','params':{}",
                "'id':3,'method':'textDocument/documentSymbol','params':{}",
                "'id':'four','method':'no/such'",
                "'id':5,'method':'shutdown'",
                "'id':6,'method':'textDocument/hover','params':{}"))
        .contains(
            "'id':1,'error':{'code':-32002",
            "'id':2,'result'",
            "'id':3,'error':{'code':-32601",
            "'id':'four','error':{'code':-32601",
            "'id':6,'error':{'code':-32600")
        .doesNotContain("Exception", "registerCapability");
  }

  @Test
  void aClientThatCanWatchFilesIsAskedTo() {
    assertThat(
            exchange(
                "'id':1,'method':'initialize','params':{'capabilities':{'workspace':{'didChangeWatchedFiles':{'dynamicRegistration':true}}}}",
                "'method':'initialized','params':{}"))
        .contains("client/registerCapability", "workspace/didChangeWatchedFiles");
  }
}
