#include "io/signals/flac.h"

#include "io/binary.h"
#include "io/limits.h"

#include <FLAC/metadata.h>
#include <FLAC/stream_decoder.h>

namespace atrialab {
namespace {

struct FlacDecoding {
    Index channels = 0; ///< 0 for any number.
    const FlacSink& take;
    bool damaged = false;
    std::exception_ptr failure; ///< Exceptions must not pass through the library.
};

FLAC__StreamDecoderWriteStatus takeFlacBlock(const FLAC__StreamDecoder* /*decoder*/,
                                             const FLAC__Frame* frame,
                                             const FLAC__int32* const* block, void* state) {
    auto& decoding = *static_cast<FlacDecoding*>(state);
    try {
        if (decoding.channels > 0 && frame->header.channels != decoding.channels)
            throw Error("the file holds {} signals and its header lists {}", frame->header.channels,
                        decoding.channels);
        decoding.take(block, frame->header.blocksize);
    } catch (...) {
        decoding.failure = std::current_exception();
    }
    return decoding.failure || decoding.damaged ? FLAC__STREAM_DECODER_WRITE_STATUS_ABORT
                                                : FLAC__STREAM_DECODER_WRITE_STATUS_CONTINUE;
}

void noteFlacDamage(const FLAC__StreamDecoder* /*decoder*/,
                    FLAC__StreamDecoderErrorStatus /*status*/, void* state) {
    static_cast<FlacDecoding*>(state)->damaged = true;
}

} // namespace

Index flacSampleCount(const Path& path) {
    const auto bytes = static_cast<double>(BinaryFile(path).size());
    FLAC__StreamMetadata metadata;
    if (FLAC__metadata_get_streaminfo(path.c_str(), &metadata) == 0)
        throw Error("{}: this is not FLAC data, or it is cut off", path.string());
    auto count = static_cast<Index>(metadata.data.stream_info.total_samples);
    if (count == 0) // Written as a stream.
        decodeFlac(path, 0, [&](const auto* /*block*/, Index length) { count += length; });
    if (static_cast<double>(count * metadata.data.stream_info.channels) > mostExpandedBytes(bytes))
        throw Error("{}: {} samples cannot come from a file of this size", path.string(), count);
    return count;
}

void decodeFlac(const Path& path, Index channels, const FlacSink& take) {
    const std::unique_ptr<FLAC__StreamDecoder, void (*)(FLAC__StreamDecoder*)> decoder(
        FLAC__stream_decoder_new(), FLAC__stream_decoder_delete);
    FlacDecoding decoding{channels, take};
    const bool finished = FLAC__stream_decoder_init_file(decoder.get(), path.c_str(), takeFlacBlock,
                                                         nullptr, noteFlacDamage, &decoding) ==
                              FLAC__STREAM_DECODER_INIT_STATUS_OK &&
                          FLAC__stream_decoder_process_until_end_of_stream(decoder.get()) != 0;
    if (decoding.failure)
        withFileContext(path, [&] { std::rethrow_exception(decoding.failure); });
    if (!finished || decoding.damaged)
        throw Error("{}: the FLAC data is damaged or cut off; copy it again", path.string());
}

} // namespace atrialab
