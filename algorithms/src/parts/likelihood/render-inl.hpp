// LikelihoodKernels::render, included by simd_kernels.cpp once for each instruction set. Faces are
// set up one to a lane, and then drawn with one pixel to a lane.

HWY_BEFORE_NAMESPACE();
namespace skopos::algorithms::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, Surface::kMaxLanes>;
using Ints = hn::RebindToSigned<Floats>;
using Vec = hn::Vec<Floats>;
constexpr Floats kFloats;
constexpr Ints kInts;

HWY_INLINE Vec All(float value) { return hn::Set(kFloats, value); }
HWY_INLINE int LaneCount() { return static_cast<int>(hn::Lanes(kFloats)); }
HWY_INLINE int TileColumns() { return std::max(1, LaneCount() / kBandRows); }

// One number for each face of a batch.
template <class T>
struct alignas(64) PerFace : std::array<T, Surface::kMaxLanes> {};

struct Affine {
  PerFace<float> per_x, per_y, at_origin;
};

constexpr int kFractionBits = 16;

struct FaceBatch {
  std::array<Affine, Surface::kCorners> edges;  // None is negative inside the face.
  Affine inverse_depth;

  // The tiles to visit: `columns` in each band, from an x that starts at `left` and grows by `lean`
  // from band to band. Those two are in fixed point.
  PerFace<std::int32_t> first_row, last_row, columns, left, lean;
};

// The corners' x, y and inverse depth.
using Corners = std::array<std::array<PerFace<float>, 3>, Surface::kCorners>;

HWY_INLINE Vec Get(const PerFace<float>& values) { return hn::Load(kFloats, values.data()); }
HWY_INLINE void Put(Vec value, PerFace<float>& to) { hn::Store(value, kFloats, to.data()); }
HWY_INLINE void Put(Vec value, PerFace<std::int32_t>& to) {
  hn::Store(hn::ConvertTo(kInts, value), kInts, to.data());
}

HWY_INLINE Vec Transformed(const Projection& projection, int row, Vec x, Vec y, Vec z) {
  return hn::MulAdd(All(projection(row, 0)), x,
                    hn::MulAdd(All(projection(row, 1)), y,
                               hn::MulAdd(All(projection(row, 2)), z, All(projection(row, 3)))));
}

HWY_INLINE void Project(const Surface& surface, const Projection& projection, int first_face,
                        Corners& corners) {
  for (int corner = 0; corner < Surface::kCorners; ++corner) {
    const Vec x = hn::LoadU(kFloats, &surface.coordinates[corner][0][first_face]);
    const Vec y = hn::LoadU(kFloats, &surface.coordinates[corner][1][first_face]);
    const Vec z = hn::LoadU(kFloats, &surface.coordinates[corner][2][first_face]);
    const Vec inverse_depth = All(1) / Transformed(projection, 2, x, y, z);
    Put(Transformed(projection, 0, x, y, z) * inverse_depth, corners[corner][0]);
    Put(Transformed(projection, 1, x, y, z) * inverse_depth, corners[corner][1]);
    Put(inverse_depth, corners[corner][2]);
  }
}

HWY_INLINE void PutAffine(Vec per_x, Vec per_y, Vec x, Vec y, Vec value_there, Affine& to) {
  Put(per_x, to.per_x);
  Put(per_y, to.per_y);
  Put(hn::NegMulAdd(per_x, x, hn::NegMulAdd(per_y, y, value_there)), to.at_origin);
}

// Returns which faces look towards the camera.
HWY_INLINE hn::Mask<Floats> SetUpPlanes(const Corners& corners, FaceBatch& batch) {
  for (int i = 0; i < Surface::kCorners; ++i) {
    const auto& next = corners[(i + 1) % Surface::kCorners];
    const Vec x = Get(corners[i][0]);
    const Vec y = Get(corners[i][1]);
    PutAffine(Get(next[1]) - y, x - Get(next[0]), x, y, All(0), batch.edges[i]);
  }
  const Vec x = Get(corners[0][0]);
  const Vec y = Get(corners[0][1]);
  const Vec w = Get(corners[0][2]);
  const Vec x1 = Get(corners[1][0]) - x;
  const Vec y1 = Get(corners[1][1]) - y;
  const Vec w1 = Get(corners[1][2]) - w;
  const Vec x2 = Get(corners[2][0]) - x;
  const Vec y2 = Get(corners[2][1]) - y;
  const Vec w2 = Get(corners[2][2]) - w;
  const Vec area = x1 * y2 - x2 * y1;
  const Vec per_area = All(1) / hn::Min(area, All(-kMinFaceArea));
  PutAffine((w1 * y2 - w2 * y1) * per_area, (x1 * w2 - x2 * w1) * per_area, x, y, w,
            batch.inverse_depth);
  return area <= All(-kMinFaceArea);
}

// The least and the greatest of `per_x` x + `per_y` y over the corners.
HWY_INLINE void Extent(const Corners& corners, Vec per_x, Vec per_y, Vec& least, Vec& greatest) {
  least = greatest = hn::MulAdd(per_x, Get(corners[0][0]), per_y * Get(corners[0][1]));
  for (int i = 1; i < Surface::kCorners; ++i) {
    const Vec value = hn::MulAdd(per_x, Get(corners[i][0]), per_y * Get(corners[i][1]));
    least = hn::Min(least, value);
    greatest = hn::Max(greatest, value);
  }
}

// The x per y of the edge that crosses the most rows.
HWY_INLINE Vec LeanOf(const FaceBatch& batch) {
  Vec rise = All(1);
  Vec run = All(0);
  for (const Affine& edge : batch.edges) {
    const auto is_taller = hn::Abs(Get(edge.per_x)) > hn::Abs(rise);
    rise = hn::IfThenElse(is_taller, Get(edge.per_x), rise);
    run = hn::IfThenElse(is_taller, Get(edge.per_y), run);
  }
  return hn::Neg(run) / rise;
}

// Bounds each face by its box or, if that is narrower, by a parallelogram that leans with it: the
// box of a rod's side is nearly all empty. Returns which faces may hold a pixel.
HWY_INLINE hn::Mask<Floats> SetUpBounds(const Corners& corners, const Window& window,
                                        FaceBatch& batch) {
  Vec top, bottom, left, right, leaning_left, leaning_right;
  const Vec lean = LeanOf(batch);
  Extent(corners, All(0), All(1), top, bottom);
  Extent(corners, All(1), All(0), left, right);
  Extent(corners, All(1), hn::Neg(lean), leaning_left, leaning_right);
  top = hn::Max(hn::Ceil(top), All(0));
  left = hn::Max(hn::Ceil(left), All(0));
  bottom = hn::Min(hn::Floor(bottom), All(static_cast<float>(window.height() - 1)));
  right = hn::Min(hn::Floor(right), All(static_cast<float>(window.width() - 1)));

  const Vec across_band = lean * All(kBandRows - 1);
  const Vec leaning_width = hn::Floor(leaning_right - leaning_left + hn::Abs(across_band));
  const auto leans = leaning_width < right - left;
  const Vec band_top = hn::Floor(top * All(1.0F / kBandRows)) * All(kBandRows);
  constexpr float kRoundUp = 0.999F;
  constexpr float kFixedOne = 1 << kFractionBits;
  leaning_left += hn::MulAdd(lean, band_top, hn::Min(across_band, All(0)) + All(kRoundUp));
  Put(band_top, batch.first_row);
  Put(bottom, batch.last_row);
  Put(hn::Min(leaning_width, right - left) + All(1), batch.columns);
  Put(hn::IfThenElse(leans, leaning_left, left) * All(kFixedOne), batch.left);
  Put(hn::IfThenElseZero(leans, lean) * All(kBandRows * kFixedOne), batch.lean);
  return hn::And(top <= bottom, left <= right);
}

HWY_INLINE Vec ValueAt(const Affine& affine, int face, Vec x, Vec y) {
  return hn::MulAdd(All(affine.per_x[face]), x,
                    hn::MulAdd(All(affine.per_y[face]), y, All(affine.at_origin[face])));
}

HWY_INLINE void DrawFace(const FaceBatch& batch, int face, int width, float* HWY_RESTRICT pixels) {
  const auto lane = hn::Iota(kInts, 0);
  const auto tile_x = hn::ShiftRight<2>(lane);
  const Vec tile_y = hn::ConvertTo(kFloats, hn::And(lane, hn::Set(kInts, kBandRows - 1)));
  const int tiles = (batch.columns[face] + TileColumns() - 1) / TileColumns();
  const int last_left = width - tiles * TileColumns();

  const int first_row = batch.first_row[face];
  const int last_row = batch.last_row[face];
  const std::int64_t lean = batch.lean[face];
  std::int64_t leaning_left = batch.left[face];
  const Vec sign = hn::SignBit(kFloats);
  const auto& edges = batch.edges;

  Vec y = tile_y + All(static_cast<float>(first_row));
  for (int row = first_row; row <= last_row; row += kBandRows, y += All(kBandRows)) {
    const auto left =
        static_cast<int>(std::clamp<std::int64_t>(leaning_left >> kFractionBits, 0, last_left));
    leaning_left += lean;
    Vec x = hn::ConvertTo(kFloats, tile_x + hn::Set(kInts, left));
    float* tile = pixels + row * width + left * kBandRows;
    for (int i = 0; i < tiles; ++i, tile += LaneCount()) {
      // Outside any edge, the inverse depth takes that edge's sign and so loses to what is there.
      const Vec outside =
          hn::Or(hn::Or(ValueAt(edges[0], face, x, y), ValueAt(edges[1], face, x, y)),
                 hn::Or(ValueAt(edges[2], face, x, y), ValueAt(edges[3], face, x, y)));
      const Vec drawn = hn::OrAnd(ValueAt(batch.inverse_depth, face, x, y), outside, sign);
      hn::StoreU(hn::Max(drawn, hn::LoadU(kFloats, tile)), kFloats, tile);
      x += All(static_cast<float>(TileColumns()));
    }
  }
}

void Render(const Surface& surface, const Projection& projection, Patch& inverse_depth) {
  const Window window = inverse_depth.window();
  Corners corners;
  FaceBatch batch;
  for (int first = 0; first < std::ssize(surface.faces); first += LaneCount()) {
    Project(surface, projection, first, corners);
    const auto is_facing = SetUpPlanes(corners, batch);
    if (hn::AllFalse(kFloats, is_facing)) continue;
    std::array<std::uint8_t, 8> bits{};
    hn::StoreMaskBits(kFloats, hn::And(is_facing, SetUpBounds(corners, window, batch)),
                      bits.data());
    for (unsigned faces = bits[0] | (bits[1] << 8U); faces != 0; faces &= faces - 1) {
      DrawFace(batch, std::countr_zero(faces), window.width(), inverse_depth.values().data());
    }
  }
}

}  // namespace
}  // namespace skopos::algorithms::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
