using System.Diagnostics;
using System.Net;
using Polly;
using Polly.Retry;

namespace DengueEngine.Data.Catalogue;

/// <summary>Fetches a file into memory, and tries again when the server is busy or the connection is cut.</summary>
internal sealed record Downloader
{
    private const int Retries = 5;

    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(3);

    /// <summary>The wait before the second try. It about doubles for each later one.</summary>
    public TimeSpan FirstWait { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>How long the server may send nothing.</summary>
    public TimeSpan Stall { get; init; } = TimeSpan.FromSeconds(30);

    public Action<string>? Say { get; init; }

    /// <exception cref="IOException">It could not be fetched. The message says why.</exception>
    public byte[] Get(string address, RawFile file)
    {
        try
        {
            var uri = new Uri(address);
            using var client = new HttpClient(new SocketsHttpHandler { UseProxy = !uri.IsLoopback });
            client.DefaultRequestHeaders.UserAgent.Add(new("DengueEngine", Product.Version));
            Say?.Invoke($"Downloading {file.Name} ({Cell.Short(Math.Ceiling(file.Bytes / 1e3))} kB) from {uri.Host}");
            var retrying = Retrying(file);
            return Task.Run(async () => await retrying.ExecuteAsync(_ => Try(client, uri, file)))
                .GetAwaiter()
                .GetResult();
        }
        catch (Exception error)
            when (error is HttpRequestException or IOException or OperationCanceledException or UriFormatException)
        {
            throw new IOException(
                $"{file.Name} could not be fetched from {address}: {Cause(error)}. "
                    + "DENGUE_DATA_MIRROR names a folder or address with a copy.",
                error
            );
        }
    }

    private static bool IsPassing(Exception? error) =>
        error switch
        {
            Refusal { Wait: { } wait } when wait > LongestWait => false,
            Refusal refusal => (int)refusal.StatusCode! is 408 or 429 or 500 or 502 or 503 or 504,
            _ => error is IOException or HttpRequestException { InnerException: IOException },
        };

    private string Cause(Exception error) =>
        error switch
        {
            Refusal { Wait: { } wait } when wait > LongestWait =>
                $"{error.Message}, and asks for a wait of {Math.Ceiling(wait.TotalMinutes)} minutes",
            OperationCanceledException => $"the server sent nothing for {Cell.Text(Stall.TotalSeconds)} s",
            HttpRequestException { HttpRequestError: HttpRequestError.SecureConnectionError } =>
                $"TLS failed: {error.InnerException?.GetBaseException().Message.TrimEnd('.')}. "
                    + "Check the computer's clock and trusted certificates, and any proxy",
            _ => error.GetBaseException().Message.TrimEnd('.'),
        };

    private ResiliencePipeline Retrying(RawFile file) =>
        new ResiliencePipelineBuilder()
            .AddRetry(
                new RetryStrategyOptions
                {
                    MaxRetryAttempts = Retries,
                    Delay = FirstWait,
                    BackoffType = DelayBackoffType.Exponential,
                    UseJitter = true,
                    ShouldHandle = tried => ValueTask.FromResult(IsPassing(tried.Outcome.Exception)),
                    DelayGenerator = tried => ValueTask.FromResult((tried.Outcome.Exception as Refusal)?.Wait),
                    OnRetry = tried =>
                    {
                        var seconds = Math.Ceiling(tried.RetryDelay.TotalSeconds);
                        Say?.Invoke($"{file.Name}: {Cause(tried.Outcome.Exception!)}. Trying again in {seconds} s.");
                        return default;
                    },
                }
            )
            .Build();

    private async ValueTask<byte[]> Try(HttpClient client, Uri uri, RawFile file)
    {
        using var stalled = new CancellationTokenSource(Stall);
        using var response = await client.GetAsync(uri, HttpCompletionOption.ResponseHeadersRead, stalled.Token);
        if (!response.IsSuccessStatusCode)
        {
            var asked = response.Headers.RetryAfter;
            var now = response.Headers.Date ?? DateTimeOffset.UtcNow;
            throw new Refusal(response.StatusCode, asked?.Delta ?? (asked?.Date - now));
        }

        await using var body = await response.Content.ReadAsStreamAsync(stalled.Token);

        // One byte more than the pinned size is enough to show that this is another file.
        var content = new byte[file.Bytes + 1];
        var (length, sinceLine) = (0, Stopwatch.StartNew());
        while (
            length < content.Length && await body.ReadAsync(content.AsMemory(length), stalled.Token) is > 0 and var read
        )
        {
            length += read;
            stalled.CancelAfter(Stall);
            if (sinceLine.Elapsed > ProgressInterval)
            {
                Say?.Invoke($"{file.Name}: {100L * length / file.Bytes}%");
                sinceLine.Restart();
            }
        }

        // Without a stated length or chunks, a cut looks like the end.
        var isFramed =
            response.Content.Headers.ContentLength is not null || response.Headers.TransferEncodingChunked is true;
        return isFramed || length >= file.Bytes
            ? content[..length]
            : throw new IOException($"the connection ended after {length} of {file.Bytes} bytes");
    }

    /// <summary>An answer other than the file, with the wait that its Retry-After asks for.</summary>
    private sealed class Refusal(HttpStatusCode status, TimeSpan? wait)
        : HttpRequestException($"the server answered {(int)status} ({status})", null, status)
    {
        public TimeSpan? Wait => wait;
    }
}
