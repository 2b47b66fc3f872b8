// LikelihoodKernels::score, included by simd_kernels.cpp once for each instruction set. See
// PixelModel for the formulas.

HWY_BEFORE_NAMESPACE();
namespace skopos::algorithms::HWY_NAMESPACE {
namespace {

constexpr int kMantissaBits = 23;
constexpr int kExponentBias = 127;

// 2^x for x <= 0, to 4 parts in a million. Highway's Exp spends time on digits that are not needed.
HWY_INLINE Vec Exp2(Vec x) {
  constexpr float kRounder = 0x1.8p23F;  // Adding it leaves the nearest integer in the low bits.
  x = hn::Max(x, All(-60));
  const Vec shifted = x + All(kRounder);
  const Vec f = x - (shifted - All(kRounder));
  const Vec f2 = f * f;
  const Vec high = hn::MulAdd(All(0.00957010F), f2, hn::MulAdd(All(0.0559179F), f, All(0.240247F)));
  // NOLINTNEXTLINE(modernize-use-std-numbers): a fitted coefficient, which is only near ln 2.
  const Vec power = hn::MulAdd(high, f2, hn::MulAdd(All(0.693122F), f, All(0.999999F)));
  return hn::BitCast(kFloats, hn::BitCast(kInts, power) +
                                  hn::ShiftLeft<kMantissaBits>(hn::BitCast(kInts, shifted)));
}

// (1 + erf x) / (2 divisor), with one division for both (Abramowitz and Stegun 1964, 7.1.28).
HWY_INLINE Vec NormalShare(Vec x, Vec divisor) {
  const Vec a = hn::Min(hn::Abs(x), All(6));
  const Vec a2 = a * a;
  const Vec high =
      hn::MulAdd(All(0.0000430638F), a2, hn::MulAdd(All(0.0002765672F), a, All(0.0001520143F)));
  const Vec middle = hn::MulAdd(high, a2, hn::MulAdd(All(0.0092705272F), a, All(0.0422820123F)));
  Vec power = hn::MulAdd(middle, a2, hn::MulAdd(All(0.0705230784F), a, All(1)));
  power *= power;
  power *= power;
  power *= power;
  power *= power;
  return hn::IfThenElse(x < All(0), All(0.5F), power - All(0.5F)) / (power * divisor);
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
  for (int i = 0; i < size; ++i) {
    const Vec beyond = Exp2(Get(batch.rendered_m, i) * All(-kLog2E * model.lambda_per_m));
    Put(NormalShare(Get(batch.occluded, i), All(1) - beyond), batch.occluded, i);
  }
}

HWY_NOINLINE void ScoreBatch(const Observation& observation, const float* inverse_depth,
                             TileBatch& batch, float* excesses, Product& total) {
  FindDensities(observation, inverse_depth, batch);
  const float* tails = observation.tail().values().data();
  const float* all_odds = observation.odds().values().data();
  const Vec unseen = All(observation.drift().unseen());
  Product product = total;
  for (int i = 0, size = batch.size; i < size; ++i) {
    const auto is_covered = hn::Load(kFloats, inverse_depth + batch.in_patch[i]) > All(0);
    const Vec tail = hn::Load(kFloats, tails + batch.in_frame[i]);
    const Vec odds = hn::Load(kFloats, all_odds + batch.in_frame[i]);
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

// As Patch::ResetFrom, but writes each pixel once.
HWY_INLINE void Predict(const Patch& old_occlusion, float decay, Patch& occlusion) {
  const Window window = occlusion.window();
  const Window shared = window.Overlap(old_occlusion.window());
  float* to = occlusion.values().data();
  const auto clear_up_to = [&to](const float* end) HWY_ATTR {
    for (; to < end; to += LaneCount()) hn::Store(All(0), kFloats, to);
  };
  for (int y = shared.top; y < shared.bottom; y += kBandRows) {
    clear_up_to(occlusion.At(shared.left, y));
    const float* from = old_occlusion.At(shared.left, y);
    const int count = shared.width() * kBandRows;
    for (int i = 0; i < count; i += LaneCount()) {
      hn::Store(All(decay) * hn::Load(kFloats, from + i), kFloats, to + i);
    }
    to += count;
  }
  clear_up_to(std::to_address(occlusion.values().end()));
}

// Takes those of the next kCapacity tiles that the part covers.
HWY_INLINE void FillBatch(const Patch& inverse_depth, int first, const Patch& frame,
                          TileBatch& batch) {
  const std::span<const float> rendered = inverse_depth.values();
  const int end =
      std::min(static_cast<int>(rendered.size()), first + TileBatch::kCapacity * LaneCount());
  std::uint64_t covered = 0;
  for (int i = end - LaneCount(); i >= first; i -= LaneCount()) {
    covered =
        2 * covered + (hn::AllFalse(kFloats, hn::Load(kFloats, &rendered[i]) > All(0)) ? 0 : 1);
  }
  const Window& window = inverse_depth.window();
  const auto corner = static_cast<int>(frame.At(window.left, window.top) - frame.values().data());
  const int skipped = (frame.window().width() - window.width()) * kBandRows;
  const std::int64_t per_band = (std::int64_t{1} << 44) / (window.width() * kBandRows) + 1;
  int size = 0;
  for (; covered != 0; covered &= covered - 1, ++size) {
    const int in_patch = first + std::countr_zero(covered) * LaneCount();
    batch.in_patch[size] = in_patch;
    const auto band = static_cast<int>((in_patch * per_band) >> 44);  // Quicker than dividing.
    batch.in_frame[size] = corner + in_patch + band * skipped;
  }
  batch.size = size;
}

double Score(const Observation& observation, const Patch& inverse_depth, const Patch& old_occlusion,
             Patch& occlusion) {
  occlusion.Resize(inverse_depth.window());
  Predict(old_occlusion, observation.drift().decay(), occlusion);
  Product product{All(1), hn::Zero(kInts)};
  TileBatch batch;
  for (int first = 0; first < std::ssize(inverse_depth.values());
       first += TileBatch::kCapacity * LaneCount()) {
    FillBatch(inverse_depth, first, observation.depth_m(), batch);
    ScoreBatch(observation, inverse_depth.values().data(), batch, occlusion.values().data(),
               product);
  }
  return product.Logarithm();
}

}  // namespace
}  // namespace skopos::algorithms::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
