using System.Diagnostics;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using DengueEngine.Data.Catalogue;

namespace DengueEngine.Tests.Reading;

/// <summary>Downloads from a server of the test's own, on loopback.</summary>
public sealed class DownloadTests : IDisposable
{
    private const string Content = "a,b\n1,2";
    private const string Whole = $"200 OK\r\nContent-Length: 7\r\n\r\n{Content}";
    private const string Busy = "503 Busy\r\n\r\n";

    private static readonly RawFile Pinned = new(
        "made/up.csv",
        Content.Length,
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Content))),
        ""
    );

    private readonly Sandbox box = new();
    private readonly TcpListener server = new(IPAddress.Loopback, 0);
    private readonly List<string> requests = [];
    private readonly List<string> said = [];

    public DownloadTests() => server.Start();

    public void Dispose()
    {
        server.Dispose();
        box.Dispose();
    }

    [Theory]
    [InlineData(Busy, "503")]
    [InlineData("429 Slow down\r\n\r\n", "429")]
    [InlineData("200 OK\r\nContent-Length: 7\r\n\r\na,b", "ended")]
    [InlineData("200 OK\r\n\r\na,b", "ended after 3 of 7 bytes")]
    public void A_busy_server_or_a_cut_connection_is_tried_again(string fault, string cause)
    {
        Serve(fault, fault, Whole);
        Assert.Equal(Content, File.ReadAllText(Fetch()));
        Assert.StartsWith("GET /copy/made/up.csv ", requests[2]);
        Assert.Contains($"User-Agent: DengueEngine/{Product.Version}", requests[2]);
        Assert.StartsWith("Downloading made/up.csv", said[0]);
        Assert.Matches($"{cause}.*Trying again", said[1]);
    }

    [Fact]
    public void The_wait_that_the_server_asks_for_is_kept()
    {
        Serve("429 Slow down\r\nRetry-After: 1\r\n\r\n", Whole);
        var clock = Stopwatch.StartNew();
        Fetch();
        Assert.True(clock.Elapsed.TotalSeconds > 0.9);
    }

    [Theory]
    [InlineData(Busy, 6, "503")]
    [InlineData("404 Gone\r\n\r\n", 1, "404")]
    [InlineData("429 Slow down\r\nRetry-After: 3600\r\n\r\n", 1, "a wait of 60 minutes")]
    [InlineData(
        "503 Busy\r\nDate: Mon, 01 Jan 2024 00:00:00 GMT\r\nRetry-After: Mon, 01 Jan 2024 00:10:00 GMT\r\n\r\n",
        1,
        "10 minutes"
    )]
    public void A_lasting_refusal_is_named(string answer, int tries, string cause)
    {
        Serve([.. Enumerable.Repeat(answer, 10)]);
        Assert.Contains(cause, Failure<IOException>(() => Fetch()));
        Assert.Equal(tries, requests.Count);
    }

    [Fact]
    public void Another_file_is_not_kept()
    {
        Serve($"200 OK\r\n\r\n{Content}\n3,4");
        Assert.Contains("SHA-256", Failure<InputException>(() => Fetch()));
    }

    [Fact]
    public void A_stall_is_given_up()
    {
        Listen(1, (stream, _) =>
        {
            Answer(stream, "200 OK\r\nContent-Length: 7\r\n\r\na,b");
            stream.ReadByte();
        });
        Assert.Contains("sent nothing for 0.5 s", Failure<IOException>(() => Fetch(stallSeconds: 0.5)));
    }

    [Fact]
    public void A_certificate_that_is_not_trusted_is_named()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var made = new CertificateRequest("CN=test", key, HashAlgorithmName.SHA256).CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-1),
            DateTimeOffset.UtcNow.AddDays(1)
        );
        using var certificate = X509CertificateLoader.LoadPkcs12(made.Export(X509ContentType.Pkcs12), null);
        Listen(1, (stream, _) =>
        {
            using var secure = new SslStream(stream);
            secure.AuthenticateAsServer(certificate);
            secure.ReadByte();
        });
        Assert.Matches("TLS failed: .*certificate is invalid", Failure<IOException>(() => Fetch("https")));
    }

    private string Fetch(string scheme = "http", double stallSeconds = 60)
    {
        var downloader = new Downloader
        {
            FirstWait = TimeSpan.FromMilliseconds(1),
            Stall = TimeSpan.FromSeconds(stallSeconds),
            Say = said.Add,
        };
        return new RawFiles(box["home"], $"{scheme}://{server.LocalEndpoint}/copy/", downloader).Fetch(Pinned);
    }

    /// <summary>The message of a failure that left no file behind.</summary>
    private string Failure<T>(Action fetch)
        where T : Exception
    {
        var message = Assert.Throws<T>(fetch).Message;
        Assert.Empty(Directory.GetFiles(box.Root, "*", SearchOption.AllDirectories));
        return message;
    }

    private void Serve(params string[] answers) =>
        Listen(answers.Length, (stream, turn) => Answer(stream, answers[turn]));

    /// <summary>Takes so many connections in turn. The test's end closes the server, which ends the task.</summary>
    private void Listen(int connections, Action<Stream, int> serve) =>
        _ = Task.Factory.StartNew(
            () =>
            {
                for (var turn = 0; turn < connections; turn++)
                {
                    using var client = server.AcceptTcpClient();
                    serve(client.GetStream(), turn);
                }
            },
            TaskCreationOptions.LongRunning
        );

    private void Answer(Stream stream, string answer)
    {
        using var reader = new StreamReader(stream, leaveOpen: true);
        var request = new StringBuilder();
        while (reader.ReadLine() is { Length: > 0 } line)
        {
            request.AppendLine(line);
        }

        requests.Add(request.ToString());
        stream.Write(Encoding.UTF8.GetBytes($"HTTP/1.1 {answer}"));
    }
}
