// LikelihoodKernels::score, included by simd_kernels.cpp once for each instruction set. See
// PixelModel for the formulas.

HWY_BEFORE_NAMESPACE();
namespace skopos::algorithms::HWY_NAMESPACE {
namespace {

constexpr int kMantissaBits = 23;
constexpr int kExponentBias = 127;

// 2^x for x <= 0, to 4 parts in a million. Highway's Exp is twice as precise and half as quick.
HWY_INLINE Vec Exp2(Vec x) {
  constexpr float kRounder = 0x1.8p23F;  // Adding it leaves the nearest integer in the low bits.
  x = hn::Max(x, All(-60));
  const Vec shifted = x + All(kRounder);
  const Vec f = x - (shifted - All(kRounder));
  const Vec f2 = f * f;
  const Vec high = hn::MulAdd(All(0.00957010F), f2, hn::MulAdd(All(0.0559179F), f, All(0.240247F)));
  const Vec power = hn::MulAdd(high, f2, hn::MulAdd(All(0.693122F), f, All(0.999999F)));
  return hn::BitCast(kFloats, hn::BitCast(kInts, power) +
                                  hn::ShiftLeft<kMantissaBits>(hn::BitCast(kInts, shifted)));
}

// (1 + erf x) / 2, to within 1e-6 (Abramowitz and Stegun 1964, 7.1.28).
HWY_INLINE Vec NormalShare(Vec x) {
  const Vec a = hn::Min(hn::Abs(x), All(6));
  const Vec a2 = a * a;
  const Vec high =
      hn::MulAdd(All(0.0000430638F), a2, hn::MulAdd(All(0.0002765672F), a, All(0.0001520143F)));
  const Vec middle = hn::MulAdd(high, a2, hn::MulAdd(All(0.0092705272F), a, All(0.0422820123F)));
  Vec power = hn::MulAdd(middle, a2, hn::MulAdd(All(0.0705230784F), a, All(1)));
  power *= power;
  power *= power;
  power *= power;
  const Vec beyond = All(0.5F) / (power * power);
  return hn::IfThenElse(x < All(0), beyond, All(1) - beyond);
}

// A product in each lane, whose exponents are kept aside so that it cannot overflow.
struct Product {
  Vec mantissas;
  hn::Vec<Ints> exponents;

  HWY_INLINE void MultiplyBy(Vec factor) {
    const auto bits = hn::BitCast(kInts, mantissas * factor);
    const auto exponent = hn::ShiftRight<kMantissaBits>(bits) - hn::Set(kInts, kExponentBias);
    exponents += exponent;
    mantissas = hn::BitCast(kFloats, bits - hn::ShiftLeft<kMantissaBits>(exponent));
  }

  // Of all lanes together.
  HWY_INLINE double Logarithm() const {
    PerFace<float> lanes;
    Put(mantissas, lanes);
    double product = 1;
    for (int i = 0; i < LaneCount(); ++i) product *= lanes[i];
    return std::log(product) + std::numbers::ln2 * hn::GetLane(hn::SumOfLanes(kInts, exponents));
  }
};

// Some of a window's tiles. Each step of the model runs over them all before the next: as one loop,
// its long chain of dependent instructions would leave the processor idle.
struct TileBatch {
  static constexpr int kCapacity = 64;
  using Plane = std::array<float, kCapacity * Surface::kMaxLanes>;

  int size = 0;
  std::array<int, kCapacity> in_patch, in_frame;
  alignas(64) Plane rendered_m, t, visible, occluded;

  // Keeps the tiles whose bits are set.
  HWY_INLINE void Keep(std::uint64_t covered) {
    int kept = 0;
    for (; covered != 0; covered &= covered - 1, ++kept) {
      in_patch[kept] = in_patch[std::countr_zero(covered)];
      in_frame[kept] = in_frame[std::countr_zero(covered)];
    }
    size = kept;
  }
};

HWY_INLINE Vec Get(const TileBatch::Plane& plane, int tile) {
  return hn::Load(kFloats, &plane[tile * LaneCount()]);
}
HWY_INLINE void Put(Vec value, TileBatch::Plane& plane, int tile) {
  hn::Store(value, kFloats, &plane[tile * LaneCount()]);
}

HWY_INLINE void FindDensities(const Observation& observation, const float* inverse_depth,
                              TileBatch& batch) {
  const PixelModel model = observation.model();
  const float* depth_m = observation.depth_m().values().data();
  const float* sharpness_per_m = observation.sharpness_per_m().values().data();
  const int size = batch.size;
  constexpr float kLog2E = std::numbers::log2e_v<float>;

  const float shift_per_m = model.lambda_per_m / std::numbers::sqrt2_v<float>;
  for (int i = 0; i < size; ++i) {
    const Vec nearness = hn::Load(kFloats, inverse_depth + batch.in_patch[i]);
    const Vec rendered = All(1) / hn::Max(nearness, All(1e-3F));
    const Vec measured = hn::Load(kFloats, depth_m + batch.in_frame[i]);
    const Vec t = (rendered - measured) * hn::Load(kFloats, sharpness_per_m + batch.in_frame[i]);
    const Vec shift = hn::MulAdd(measured * measured, All(shift_per_m * model.sigma_growth_per_m),
                                 All(shift_per_m * model.sigma_m));
    Put(rendered, batch.rendered_m, i);
    Put(t, batch.t, i);
    Put(t + shift, batch.occluded, i);
  }
  for (int i = 0; i < size; ++i) {
    const Vec t = Get(batch.t, i);
    const Vec peak = All(model.peak_m) * hn::Load(kFloats, sharpness_per_m + batch.in_frame[i]);
    Put(hn::MulAdd(peak, Exp2(t * t * All(-kLog2E)), All(1)), batch.visible, i);
  }
  for (int i = 0; i < size; ++i) Put(NormalShare(Get(batch.occluded, i)), batch.occluded, i);
  for (int i = 0; i < size; ++i) {
    const Vec beyond = Exp2(Get(batch.rendered_m, i) * All(-kLog2E * model.lambda_per_m));
    Put(Get(batch.occluded, i) / (All(1) - beyond), batch.occluded, i);
  }
}

HWY_NOINLINE void ScoreBatch(const Observation& observation, int part, const float* inverse_depth,
                             TileBatch& batch, float* excesses, Product& total) {
  FindDensities(observation, inverse_depth, batch);
  const float* tails = observation.tail().values().data();
  const float* colour_odds = observation.colour_odds(part).values().data();
  const Vec unseen = All(observation.drift().unseen());
  Product product = total;
  for (int i = 0, size = batch.size; i < size; ++i) {
    const auto is_covered = hn::Load(kFloats, inverse_depth + batch.in_patch[i]) > All(0);
    const Vec tail = hn::Load(kFloats, tails + batch.in_frame[i]);
    const Vec odds = hn::Load(kFloats, colour_odds + batch.in_frame[i]);
    const Vec excess = hn::Load(kFloats, excesses + batch.in_patch[i]);
    const Vec prior = hn::Min(hn::Max(unseen + excess, All(kLeastDoubt)), All(1 - kLeastDoubt));
    const Vec occluded = prior * hn::MulAdd(All(1) - tail, Get(batch.occluded, i), tail);
    const Vec ratio = hn::MulAdd(All(1) - prior, tail * odds * Get(batch.visible, i), occluded);
    hn::Store(hn::IfThenElse(is_covered, occluded / ratio - unseen, excess), kFloats,
              excesses + batch.in_patch[i]);
    product.MultiplyBy(hn::IfThenElse(is_covered, ratio, All(1)));
  }
  total = product;
}

double Score(const Observation& observation, int part, const Patch& inverse_depth,
             const Patch& old_occlusion, Patch& occlusion) {
  const Window window = inverse_depth.window();
  const Window remembered = window.Overlap(old_occlusion.window());
  occlusion.Resize(window);
  const float* rendered = inverse_depth.values().data();
  float* excesses = occlusion.values().data();
  const Patch& frame = observation.depth_m();
  const Vec decay = All(observation.drift().decay());

  Product product{All(1), hn::Zero(kInts)};
  TileBatch batch;
  int size = 0;
  std::uint64_t covered = 0;
  int in_patch = 0;
  for (int y = window.top; y < window.bottom; y += kBandRows) {
    auto in_frame = static_cast<int>(frame.At(window.left, y) - frame.At(0, 0));
    const bool is_remembered = y >= remembered.top && y < remembered.bottom;
    const float* old = is_remembered ? old_occlusion.At(remembered.left, y) : nullptr;
    const int old_columns = is_remembered ? remembered.width() : 0;
    for (int x = window.left - remembered.left; x < window.right - remembered.left;
         x += TileColumns()) {
      const bool has_old = x >= 0 && x < old_columns;
      hn::Store(has_old ? decay * hn::Load(kFloats, old + x * kBandRows) : All(0), kFloats,
                excesses + in_patch);
      const bool is_covered =
          !hn::AllFalse(kFloats, hn::Load(kFloats, rendered + in_patch) > All(0));
      covered |= static_cast<std::uint64_t>(is_covered) << size;
      batch.in_patch[size] = in_patch;
      batch.in_frame[size] = in_frame;
      in_patch += LaneCount();
      in_frame += LaneCount();
      if (++size < TileBatch::kCapacity) continue;
      batch.Keep(std::exchange(covered, 0));
      ScoreBatch(observation, part, rendered, batch, excesses, product);
      size = 0;
    }
  }
  batch.Keep(covered);
  ScoreBatch(observation, part, rendered, batch, excesses, product);
  return product.Logarithm();
}

}  // namespace
}  // namespace skopos::algorithms::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
